/* The types of instructed energy (11.5.1), by where each MW lies against a resource's limits, orders and bid.
 */
#include "backend/settlement/ledger.h"

/* Published prices are rounded, so a bid this near to the price counts as marginal. */
#define AT_THE_MARGIN 2e-4

static double next_edge(const Movement *movement, const Record *order, double low_mw)
{
    const PublishedInterval *market = movement->market;
    int r = movement->resource;
    const UnitOverrides *overridden = &market->slot->unit_overrides[r];
    const Offer *offer = &market->slot->offers[r];
    const BidStep *step = published_bid_step(market, r, low_mw + 1e-7),
                  *before =
                      movement->earlier ? published_bid_step(movement->earlier, r, low_mw + 1e-7) : NULL;
    const double edges[] = {
        0,
        market->grid->resources.items[r].pmin,
        overridden->rerated_mw,
        offer->ceiling_mw,
        overridden->min_mw,
        step ? step->mw : 0,
        before ? before->mw : 0,
        order ? order->instruction.min_mw : 0,
        order ? order->instruction.max_mw : 0,
        order && order->instruction.mitigated ? or_else(market->grid->resources.items[r].ra_mw, 0) : 0};
    double high_mw = fmax(movement->from_mw, movement->to_mw);
    for (int i = 0; i < COUNT(edges); i++)
        high_mw = edges[i] > low_mw + 1e-7 && edges[i] < high_mw ? edges[i] : high_mw;
    return high_mw;
}

/* Whether the bid and the price would have left the resource where it was. */
static bool is_against_price(const BidStep *step, double lmp, int direction)
{
    if (!step)
        return direction > 0;
    return direction * (step->price - lmp) > AT_THE_MARGIN;
}

Slice slice_at(const Movement *movement, double low_mw)
{
    const PublishedInterval *market = movement->market;
    int r = movement->resource, direction = movement->to_mw > movement->from_mw ? 1 : -1;
    const Resource *unit = &market->grid->resources.items[r];
    const UnitOverrides *overridden = &market->slot->unit_overrides[r];
    const Record *order = published_instruction(market, RECORD_EXCEPTIONAL, r, direction);
    Slice slice = {ENERGY_OPTIMAL, low_mw, next_edge(movement, order, low_mw)};
    double mw = (slice.low_mw + slice.high_mw) / 2;
    slice.step = published_bid_step(market, r, mw);
    bool against = is_against_price(slice.step, published_lmp(market, r), direction);
    if (unit->type == RESOURCE_IMPORT &&
        (slice.order = published_instruction(market, RECORD_ASSISTANCE, r, 1))) {
        slice.type = ENERGY_ASSISTANCE;
    } else if (direction > 0 && mw > 0 && mw < fmax(unit->pmin, overridden->rerated_mw)) {
        slice.type = mw < unit->pmin || !movement->scheduled ? ENERGY_MIN_LOAD : ENERGY_DERATE;
    } else if (direction < 0 && mw > 0 && (overridden->out || mw > overridden->ceiling_mw)) {
        slice.type = ENERGY_DERATE;
    } else if (order && against &&
               (direction > 0 ? mw < order->instruction.min_mw : mw > order->instruction.max_mw)) {
        slice.type = ENERGY_EXCEPTIONAL;
        slice.order = order;
    } else if (movement->earlier && against && published_bid_step(movement->earlier, r, mw) &&
               !published_bid_step(movement->earlier, r, mw)->priority && mw > overridden->min_mw) {
        slice.type = ENERGY_RESIDUAL;
        slice.step = published_bid_step(movement->earlier, r, mw);
    } else if (mw < 0 && unit->type == RESOURCE_PUMPED_STORAGE) {
        slice.type = ENERGY_PUMPING;
    }
    return slice;
}
