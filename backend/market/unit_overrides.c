/* Collects the overrides that apply in an interval into one summary for each resource. */
#include "backend/market/unit_overrides.h"

#include "backend/market/timeline.h"

static void apply(const Override *override, UnitOverrides *overridden)
{
    OverrideKind kind = override->kind;
    overridden->removed |= (unsigned char)((kind == OVERRIDE_NO_BID) << override->product);
    overridden->removed_ahead |= override->advisory && override->product == PRODUCT_ENERGY;
    overridden->out |= kind == OVERRIDE_OUTAGE;
    overridden->rmr_dispatched |= kind == OVERRIDE_RMR;
    overridden->rdrr_released |= kind == OVERRIDE_RDRR_RELEASED;
    overridden->curtailable |= kind == OVERRIDE_CURTAILABLE;
    overridden->export_cut |= kind == OVERRIDE_EXPORT_CUT;
    overridden->reserve_released |= kind == OVERRIDE_RESERVE_RELEASED;
    overridden->reserve_activated |= kind == OVERRIDE_CONTINGENCY || kind == OVERRIDE_DISTURBANCE;
    if (kind == OVERRIDE_DERATE) {
        overridden->ceiling_mw = fmin(overridden->ceiling_mw, override->max_mw);
        overridden->rerated_mw = fmax(overridden->rerated_mw, override->min_mw);
    } else if (kind == OVERRIDE_BID_TOP) {
        overridden->bid_top_mw = fmin(overridden->bid_top_mw, override->max_mw);
    } else if (kind == OVERRIDE_HELD) {
        overridden->held = true;
        overridden->min_mw = overridden->max_mw = override->mw;
        overridden->ceiling_mw = fmin(overridden->ceiling_mw, override->mw);
    }
    if ((kind != OVERRIDE_EXCEPTIONAL && kind != OVERRIDE_RMR) || overridden->held)
        return;
    overridden->min_mw = fmax(overridden->min_mw, override->min_mw);
    overridden->max_mw = fmin(overridden->max_mw, override->max_mw);
    overridden->called =
        override->min_mw > 0 ? earlier(overridden->called, override->issued) : overridden->called;
}

/* Reserve that has been activated stays so until FMM has had a run in which to replace it (34.10). */
static Window window_of(const Case *grid, const Override *override)
{
    Window window = override->window;
    if (override->kind == OVERRIDE_CONTINGENCY || override->kind == OVERRIDE_DISTURBANCE)
        window.to =
            later(window.to,
                  market_interval(MARKET_FMM, override->issued + (Instant)grid->tariff.fmm_lead_seconds).to);
    return window;
}

UnitOverrides *unit_overrides_of(Arena *arena, const Case *grid, const Overrides *overrides, Window interval,
                                 bool binding)
{
    UnitOverrides *unit_overrides = NEW(arena, UnitOverrides, grid->resources.count);
    for (int r = 0; r < grid->resources.count; r++)
        unit_overrides[r] = (UnitOverrides){-INFINITY, INFINITY, NEVER, INFINITY, -INFINITY, INFINITY};
    EACH (const Override, override, *overrides) {
        bool by_area = override->kind == OVERRIDE_RDRR_RELEASED ||
                       override->kind == OVERRIDE_RESERVE_RELEASED || override->kind == OVERRIDE_CURTAILABLE;
        if (override->kind == OVERRIDE_FAULT || !windows_overlap(window_of(grid, override), interval) ||
            (override->advisory && binding))
            continue;
        if (!by_area && override->resource != ALL_RESOURCES)
            apply(override, &unit_overrides[override->resource]);
        for (int r = 0; (by_area || override->resource == ALL_RESOURCES) && r < grid->resources.count; r++)
            if (!by_area || override->area == ALL_AREAS || case_area_of(grid, r) == override->area)
                apply(override, &unit_overrides[r]);
    }
    return unit_overrides;
}

/* 7.7.15.2.2: a bid is removed as a whole. 41.5.1: a Condition 2 RMR unit bids only while it is dispatched.
 */
bool unit_overrides_bar(const UnitOverrides *overridden, const Resource *resource, Product product)
{
    return overridden->removed >> product & 1 ||
           (resource->rmr_condition == 2 && !overridden->rmr_dispatched);
}

const Bid *unit_overrides_bid(const UnitOverrides *overridden, const Resource *resource, Product product,
                              BidHour hour)
{
    const Bid *bid =
        unit_overrides_bar(overridden, resource, product) ? NULL : bids_find(&resource->bids, product, hour);
    /* 30.6.2: reliability demand response is economic only in a bid that it makes for the day ahead. */
    bool waits =
        bid && resource->type == RESOURCE_RDRR && !overridden->rdrr_released && bid->market != BID_MARKET_DAM;
    return waits ? NULL : bid;
}
