/* Finds bids that cannot be delivered, and states the evidence against each (7.7.15.2.1). */
#include "backend/operations/suspects.h"

#include <string.h>

#include "backend/market/timeline.h"
#include "backend/market/unit_overrides.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/overrides.h"

#define NOTICEABLE_MW 0.05

/* The review of one resource's bids for one hour. */
typedef struct {
    const Desk *desk;
    Arena *arena;
    const Resource *unit;
    const UnitOverrides *overridden;
    Suspect blank;
    BidHour hour;
    const Record *outage, *derate, *ramp_derate; /* the last of each that overlaps the hour, or NULL */
    Suspects *suspects;
} BidReview;

/* Adds a suspect bid. If the hour before has the same evidence, that entry's window is lengthened instead. */
static void add_suspect(const BidReview *review, Product product, Ground ground, const char *evidence)
{
    Suspect suspect = review->blank;
    suspect.product = product;
    suspect.ground = ground;
    suspect.evidence = evidence;
    EACH (Suspect, known, *review->suspects)
        if (known->resource == suspect.resource && known->market == suspect.market &&
            known->product == product && known->window.to == suspect.window.from &&
            strcmp(known->evidence, evidence) == 0) {
            known->window.to = suspect.window.to;
            return;
        }
    PUSH(review->arena, *review->suspects, suspect);
}

#define ADD_SUSPECT(review, product, ground, ...)                                                            \
    add_suspect(review, product, ground, arena_printf((review)->arena, __VA_ARGS__))

static void check_energy(const BidReview *review, const Bid *bid)
{
    const UnitOverrides *overridden = review->overridden;
    const Bid *before = bids_find(&review->unit->bids, PRODUCT_ENERGY,
                                  bid_hour(review->hour.market, review->hour.time - HOUR));
    double top_mw = bid_top_mw(bid), self_mw = bid_self_scheduled_mw(bid, -INFINITY);
    double ramp =
        review->ramp_derate ? review->ramp_derate->derate.ramp_mw_per_min : review->unit->ramp_mw_per_min;
    if (review->derate && top_mw > overridden->ceiling_mw)
        ADD_SUSPECT(review, PRODUCT_ENERGY, GROUND_INVALID, "it %s %s MW, and derate %d allows %s",
                    self_mw > overridden->ceiling_mw ? "self-schedules" : "bids",
                    number_mw(self_mw > overridden->ceiling_mw ? self_mw : top_mw).text, review->derate->id,
                    number_mw(overridden->ceiling_mw).text);
    else if (top_mw < overridden->rerated_mw)
        ADD_SUSPECT(review, PRODUCT_ENERGY, GROUND_INVALID,
                    "it bids only to %s MW, and its minimum is re-rated to %s", number_mw(top_mw).text,
                    number_mw(overridden->rerated_mw).text);
    else if (before && self_mw - bid_top_mw(before) > 60 * ramp)
        ADD_SUSPECT(review, PRODUCT_ENERGY, GROUND_INFEASIBLE,
                    "it self-schedules %s MW after at most %s, and ramps %s MW in an hour%s",
                    number_mw(self_mw).text, number_mw(bid_top_mw(before)).text, number_mw(60 * ramp).text,
                    review->ramp_derate ? " while derated" : "");
}

static void check_service(const BidReview *review, const Bid *bid, const Bid *energy)
{
    const Resource *unit = review->unit;
    bool is_up = bid->product != PRODUCT_REG_DOWN;
    double mw = bid_top_mw(bid), top_mw = fmin(unit->pmax, review->overridden->ceiling_mw);
    double room_mw =
        top_mw - (bid->product == PRODUCT_NON_SPIN ? fmin(0, unit->pmin)
                                                   : fmax(unit->pmin, review->overridden->rerated_mw));
    double reach_mw = review->ramp_derate ? review->ramp_derate->derate.ramp_mw_per_min *
                                                review->desk->grid->tariff.reserve_minutes
                                          : INFINITY;
    double provided_mw = bid_self_scheduled_mw(bid, 0), self_mw = bid_self_scheduled_mw(energy, -INFINITY);
    if (mw > room_mw && (review->derate || isfinite(review->overridden->rerated_mw)))
        ADD_SUSPECT(review, bid->product, GROUND_INVALID,
                    "it offers %s MW, and has a range of %s while derated", number_mw(mw).text,
                    number_mw(room_mw).text);
    else if (review->ramp_derate && mw > reach_mw)
        ADD_SUSPECT(review, bid->product, GROUND_INFEASIBLE,
                    "it offers %s MW, and derate %d lets it ramp %s in time", number_mw(mw).text,
                    review->ramp_derate->id, number_mw(reach_mw).text);
    else if (is_up && provided_mw > 0 && self_mw + provided_mw > top_mw)
        ADD_SUSPECT(review, bid->product, GROUND_COMBINATION,
                    "it self-provides %s MW on top of a self-schedule of %s, and has %s in all",
                    number_mw(provided_mw).text, number_mw(self_mw).text, number_mw(top_mw).text);
}

static void review_bids(BidReview review)
{
    const Bid *energy = unit_overrides_bid(review.overridden, review.unit, PRODUCT_ENERGY, review.hour);
    EACH (const Record, record, review.desk->records)
        if (record->resource == review.blank.resource &&
            windows_overlap(record->window, review.blank.window)) {
            review.outage = record->kind == RECORD_OUTAGE ? record : review.outage;
            review.derate = record->kind == RECORD_DERATE &&
                                    record->derate.max_mw == review.overridden->ceiling_mw &&
                                    isfinite(record->derate.max_mw)
                                ? record
                                : review.derate;
            review.ramp_derate = record->kind == RECORD_DERATE && record->derate.ramp_mw_per_min > 0
                                     ? record
                                     : review.ramp_derate;
        }
    for (Product product = PRODUCT_ENERGY; product < PRODUCT_RUC; product++) {
        const Bid *bid = unit_overrides_bid(review.overridden, review.unit, product, review.hour);
        if (bid && review.outage)
            ADD_SUSPECT(&review, product, GROUND_INVALID, "it bids %s MW, and is out by outage %d",
                        number_mw(bid_top_mw(bid)).text, review.outage->id);
        else if (bid && product == PRODUCT_ENERGY)
            check_energy(&review, bid);
        else if (bid)
            check_service(&review, bid, energy);
    }
}

/* Returns, by resource, whether its bids need review. Only a resource with an outage, a derate or a
 * self-schedule can have a bid that it cannot deliver. */
static bool *find_reviewable(const Desk *desk, Arena *arena, const Case *grid, Window hours)
{
    bool *reviewable = NEW(arena, bool, grid->resources.count);
    for (int r = 0; r < grid->resources.count; r++)
        EACH (const Bid, bid, grid->resources.items[r].bids)
            reviewable[r] = reviewable[r] || bid->steps.items[0].priority;
    EACH (const Record, record, desk->records)
        if ((record->kind == RECORD_OUTAGE || record->kind == RECORD_DERATE) &&
            windows_overlap(record->window, hours))
            reviewable[record->resource] = true;
    return reviewable;
}

void suspects_in_hours(const Desk *desk, Arena *arena, BidMarket market, Window hours, Suspects *suspects)
{
    Market run = market == BID_MARKET_DAM ? MARKET_DAM : MARKET_FMM;
    const Case *grid = desk_case(desk, arena, run, hour_start(hours.from));
    const bool *reviewable = find_reviewable(desk, arena, grid, hours);
    Overrides overrides = desk_overrides(desk, arena, run, hours);
    for (Instant hour = hour_start(hours.from); hour < hours.to; hour += HOUR) {
        Arena scratch = {0};
        Window window = {later(hour, hours.from), hour + HOUR};
        const UnitOverrides *unit_overrides = unit_overrides_of(&scratch, grid, &overrides, window, true);
        for (int r = 0; r < grid->resources.count; r++)
            if (reviewable[r])
                review_bids((BidReview){desk,
                                        arena,
                                        &grid->resources.items[r],
                                        &unit_overrides[r],
                                        {r, market, .window = window},
                                        bid_hour(market, hour),
                                        .suspects = suspects});
        arena_free(&scratch);
    }
}

void suspects_cut_together(const Desk *desk, Arena *arena, const Outcome *last, Instant now,
                           Suspects *suspects)
{
    if (last->cut_mw < NOTICEABLE_MW)
        return;
    Window interval = market_interval(MARKET_RTD, last->start),
           ahead = {later(now, interval.from), hour_start(interval.to) + HOUR};
    const Case *grid = desk_case(desk, arena, MARKET_RTD, last->start);
    Overrides overrides = desk_overrides(desk, arena, MARKET_RTD, ahead);
    const UnitOverrides *unit_overrides = unit_overrides_of(arena, grid, &overrides, ahead, true);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        double self_mw = bid_self_scheduled_mw(unit_overrides_bid(&unit_overrides[r], unit, PRODUCT_ENERGY,
                                                                  bid_hour(BID_MARKET_RTM, last->start)),
                                               -INFINITY);
        double could_mw = fmin(fmin(self_mw, case_available(grid, unit, BID_MARKET_RTM, interval)),
                               fmin(unit_overrides[r].ceiling_mw, unit_overrides[r].max_mw));
        if (!unit_overrides[r].out && last->mw[r] < could_mw - NOTICEABLE_MW &&
            last->lmp[grid->areas.count + unit->bus] <= grid->tariff.energy_bid_floor + 1)
            PUSH(arena, *suspects,
                 (Suspect){r, BID_MARKET_RTM, PRODUCT_ENERGY, GROUND_COMBINATION, ahead,
                           arena_printf(arena,
                                        "with the others, its self-schedule of %s MW is more than %s can "
                                        "take, and is cut to %s",
                                        number_mw(self_mw).text,
                                        last->system_price <= grid->tariff.energy_bid_floor + 1
                                            ? "the load"
                                            : "the network",
                                        number_mw(last->mw[r]).text)});
    }
}

void suspects_of_faults(const Desk *desk, Arena *arena, Instant now, Suspects *suspects)
{
    EACH (const Record, fault, desk->records) {
        if (fault->kind != RECORD_FAULT || fault->resource == ALL_RESOURCES ||
            !window_holds(fault->window, now))
            continue;
        bool is_dam = fault->fault.market == MARKET_DAM;
        Instant day = day_start(trading_day(now) + 1 + is_dam);
        Window ahead = is_dam ? market_binding(MARKET_DAM, day - 1)
                              : (Window){now, earlier(fault->window.to, later(day, now + HOUR))};
        if (is_dam || desk_energy_bid(desk, desk_case(desk, arena, MARKET_RTD, now), fault->resource,
                                      market_interval(MARKET_RTD, now)))
            PUSH(arena, *suspects,
                 (Suspect){fault->resource, is_dam ? BID_MARKET_DAM : BID_MARKET_RTM, PRODUCT_ENERGY,
                           GROUND_INFEASIBLE, ahead,
                           arena_printf(arena, "%s finds no solution with this bid in it",
                                        market_title(fault->fault.market))});
    }
}
