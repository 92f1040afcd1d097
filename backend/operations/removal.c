/* Checks that a bid can be removed, and whether a removed bid has been resubmitted (7.7.15.2). */
#include "backend/operations/removal.h"

const char *removal_subject(const Case *grid, const Record *removal)
{
    return removal_is_of_demand(removal) ? grid->areas.items[removal->area].name
                                         : grid->resources.items[removal->resource].name;
}

bool removal_covers(const Record *removal, const Submission *bid)
{
    bool is_same = removal_is_of_demand(removal)
                       ? bid->owner == removal->area && bid->part == PART_DEMAND
                       : bid->owner == removal->resource && bid->part == (int)removal->removal.product;
    return is_same && bid->bid.market == removal->removal.market &&
           windows_overlap(bid->bid.window, removal->window);
}

bool removal_was_answered(const Desk *desk, const Record *removal, Window window)
{
    for (int i = desk->bids.count - 1; i >= 0 && desk->bids.items[i].seq > removal->seq; i--)
        if (removal_covers(removal, &desk->bids.items[i]) &&
            windows_overlap(desk->bids.items[i].bid.window, window))
            return true;
    return false;
}

static bool bids_in_window(const Desk *desk, const Record *removal)
{
    const Case *grid = desk->grid;
    if (removal_is_of_demand(removal))
        return grid->areas.items[removal->area].load_mw > 0;
    EACH (const Submission, each, desk->bids)
        if (removal_covers(removal, each))
            return true;
    Window span = case_span(grid);
    Instant end = earlier(removal->window.to, span.to);
    for (Instant hour = hour_start(later(removal->window.from, span.from)); hour < end; hour += HOUR)
        if (bids_find(&grid->resources.items[removal->resource].bids, removal->removal.product,
                      bid_hour(removal->removal.market, hour)))
            return true;
    return false;
}

bool removal_open(const Desk *desk, Record removal, Instant now, Change *change, Error *error)
{
    const char *name = removal_subject(desk->grid, &removal);
    const char *market = bid_markets[removal.removal.market].word,
               *product = products[removal.removal.product].word;
    if (!desk_open(desk, removal, now, change, error))
        return false;
    if (removal_is_of_demand(&removal) &&
        (removal.removal.market != BID_MARKET_DAM || removal.removal.product != PRODUCT_ENERGY))
        return FAIL(error,
                    "%s is an area, and bids only for demand (7.7.15.2.3); use --market dam --product energy",
                    name);
    if (removal.removal.product == PRODUCT_RUC && removal.removal.market != BID_MARKET_DAM)
        return FAIL(error, "RUC availability is bid only day-ahead (31.5); use --market dam");
    if (removal.removal.advisory && removal.removal.market == BID_MARKET_DAM)
        return FAIL(error, "only real-time runs have advisory intervals to remove a bid from (7.7.15.2.2)");
    if (removal.removal.up_to_mw < 0)
        return FAIL(error, "--up-to cannot be negative");
    if (isfinite(removal.removal.up_to_mw) && removal.removal.resubmission == RESUBMIT_BARRED)
        return FAIL(error, "--up-to is a condition for a new bid, and --resubmit bars one; give one of them");
    if (removal.removal.product == PRODUCT_ENERGY && !bids_in_window(desk, &removal))
        return FAIL(error, "%s has no %s energy bid in that window to remove (7.7.15.2)", name, market);
    EACH (const Record, other, desk->records)
        if (other->kind == RECORD_REMOVAL && other->resource == removal.resource &&
            other->area == removal.area && other->removal.market == removal.removal.market &&
            other->removal.product == removal.removal.product &&
            other->window.from <= later(now, removal.window.from) && other->window.to >= removal.window.to &&
            other->removal.advisory <= removal.removal.advisory &&
            !removal_was_answered(desk, other, removal.window))
            return FAIL(error, "%s's %s %s bid is already removed for that window, by removal %d (7.7.15.2)",
                        name, market, product, other->id);
    return true;
}
