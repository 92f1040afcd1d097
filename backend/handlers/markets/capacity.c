/* Lists the published ancillary service awards, reserve requirements and mitigated bids over a range of
 * intervals. */
#include "backend/handlers/markets/interval_rows.h"

static void add_awards(const Call *call, const Interval *interval)
{
    const Outcome *outcome = interval->outcome;
    for (int r = interval->first; r < interval->end; r++) {
        Award award = awards_find(outcome->awards, r);
        RucAward ruc = outcome_ruc_award(outcome, r);
        Cell name = cell_text(call->grid->resources.items[r].name);
        double flagged_mw = award.contingency_only_mw;
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            bool operating = service == SERVICE_SPIN || service == SERVICE_NON_SPIN;
            double mw = award.mw[service], own_mw = operating ? fmin(flagged_mw, mw) : 0;
            flagged_mw -= own_mw;
            if (mw > 0)
                TABLE_ADD(call->table, interval->start, name, cell_text(services[service].word),
                          cell_number(mw),
                          cell_number(outcome_service_price(outcome, call->grid, case_area_of(call->grid, r),
                                                            service)),
                          operating ? cell_number(own_mw) : cell_empty(), interval->status);
        }
        if (ruc.mw > 0)
            TABLE_ADD(call->table, interval->start, name, cell_text(products[PRODUCT_RUC].word),
                      cell_number(ruc.mw), cell_number(ruc.price), cell_empty(), interval->status);
    }
}

bool handle_awards(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"resource"},
                                     {"product"},
                                     {"mw", COLUMN_MW},
                                     {"price", COLUMN_PRICE},
                                     {"contingency_only_mw", COLUMN_MW},
                                     {"status"}};
    int resource = -1;
    TABLE_START(call->table, columns);
    return call_name(call, "resource", &call->grid->resource_names, &resource) &&
           interval_rows_add(call, (IntervalRows){add_awards, resource, call->grid->resources.count});
}

/* Returns a service's price in a region. That is the lowest among the region's areas, because a smaller
 * region within it may add to the price. */
static double price_in(const Call *call, const Outcome *outcome, const Region *region, Service service)
{
    double price = INFINITY;
    for (int a = 0; a < call->grid->areas.count; a++)
        if (region->has_area[a])
            price = fmin(price, outcome_service_price(outcome, call->grid, a, service));
    return price;
}

static void add_reserves(const Call *call, const Interval *interval)
{
    const Outcome *outcome = interval->outcome;
    EACH (const Procurement, each, outcome->procurements) {
        const Region *region = &call->grid->regions.items[each->region];
        double awarded_mw = 0;
        EACH (const Award, award, outcome->awards)
            awarded_mw +=
                region->has_area[case_area_of(call->grid, award->resource)] * award->mw[each->service];
        TABLE_ADD(call->table, interval->start, cell_text(region->name),
                  cell_text(services[each->service].word), cell_number(each->required_mw),
                  cell_number(published(awarded_mw)), cell_number(each->short_mw),
                  cell_number(each->shadow_price),
                  cell_number(price_in(call, outcome, region, each->service)), interval->status);
    }
}

bool handle_reserves(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"region"},
                                     {"product"},
                                     {"required_mw", COLUMN_MW},
                                     {"awarded_mw", COLUMN_MW},
                                     {"short_mw", COLUMN_MW},
                                     {"shadow_price", COLUMN_PRICE},
                                     {"price", COLUMN_PRICE},
                                     {"status"}};
    TABLE_START(call->table, columns);
    return interval_rows_add(call,
                             (IntervalRows){add_reserves, -1, call->grid->regions.count * SERVICE_COUNT});
}

static void add_mitigations(const Call *call, const Interval *interval)
{
    BidHour hour =
        bid_hour(interval->market == MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM, interval->outcome->start);
    EACH (const Mitigation, each, interval->outcome->mitigations) {
        const Resource *resource = &call->grid->resources.items[each->resource];
        const Bid *bid = bids_find(&resource->bids, PRODUCT_ENERGY, hour);
        double highest = bid ? bid->steps.items[bid->steps.count - 1].price : NAN;
        TABLE_ADD(call->table, interval->start, cell_text(resource->name), cell_text(resource->sc),
                  cell_number(isfinite(highest) ? highest : NAN), cell_number(resource->deb),
                  cell_number(each->price), interval->status);
    }
}

bool handle_mitigations(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"resource"},
                                     {"sc"},
                                     {"highest_bid", COLUMN_PRICE},
                                     {"deb", COLUMN_PRICE},
                                     {"mitigated_to", COLUMN_PRICE},
                                     {"status"}};
    TABLE_START(call->table, columns);
    return interval_rows_add(call, (IntervalRows){add_mitigations, -1, 1});
}
