#include "backend/market/standing.h"

#include "backend/market/timeline.h"

static void apply(const Override *override, Standing *standing)
{
    OverrideKind kind = override->kind;
    standing->removed |= (unsigned char)((kind == OVERRIDE_NO_BID) << override->product);
    standing->removed_ahead |= override->advisory && override->product == PRODUCT_ENERGY;
    standing->out |= kind == OVERRIDE_OUTAGE;
    standing->rmr_dispatched |= kind == OVERRIDE_RMR;
    standing->rdrr_released |= kind == OVERRIDE_RDRR_RELEASED;
    standing->curtailable |= kind == OVERRIDE_CURTAILABLE;
    standing->export_cut |= kind == OVERRIDE_EXPORT_CUT;
    standing->reserve_released |= kind == OVERRIDE_RESERVE_RELEASED;
    standing->reserve_activated |= kind == OVERRIDE_CONTINGENCY || kind == OVERRIDE_DISTURBANCE;
    if (kind == OVERRIDE_DERATE) {
        standing->ceiling_mw = fmin(standing->ceiling_mw, override->max_mw);
        standing->rerated_mw = fmax(standing->rerated_mw, override->min_mw);
    } else if (kind == OVERRIDE_BID_TOP) {
        standing->bid_top_mw = fmin(standing->bid_top_mw, override->max_mw);
    } else if (kind == OVERRIDE_HELD) {
        standing->held = true;
        standing->min_mw = standing->max_mw = override->mw;
        standing->ceiling_mw = fmin(standing->ceiling_mw, override->mw);
    }
    if ((kind != OVERRIDE_EXCEPTIONAL && kind != OVERRIDE_RMR) || standing->held)
        return;
    standing->min_mw = fmax(standing->min_mw, override->min_mw);
    standing->max_mw = fmin(standing->max_mw, override->max_mw);
    standing->called = override->min_mw > 0 ? earlier(standing->called, override->issued) : standing->called;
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

Standing *standings_of(Arena *arena, const Case *grid, const Overrides *overrides, Window interval,
                       bool binding)
{
    Standing *standings = NEW(arena, Standing, grid->resources.count);
    for (int r = 0; r < grid->resources.count; r++)
        standings[r] = (Standing){-INFINITY, INFINITY, NEVER, INFINITY, -INFINITY, INFINITY};
    EACH (const Override, override, *overrides) {
        bool by_area = override->kind == OVERRIDE_RDRR_RELEASED ||
                       override->kind == OVERRIDE_RESERVE_RELEASED || override->kind == OVERRIDE_CURTAILABLE;
        if (override->kind == OVERRIDE_FAULT || !windows_overlap(window_of(grid, override), interval) ||
            (override->advisory && binding))
            continue;
        if (!by_area && override->resource != ALL_RESOURCES)
            apply(override, &standings[override->resource]);
        for (int r = 0; (by_area || override->resource == ALL_RESOURCES) && r < grid->resources.count; r++)
            if (!by_area || override->area == ALL_AREAS || case_area_of(grid, r) == override->area)
                apply(override, &standings[r]);
    }
    return standings;
}

/* 7.7.15.2.2: a removed bid goes whole. 41.5.1: a Condition 2 unit bids only while it is dispatched. */
bool standing_bars(const Standing *standing, const Resource *resource, Product product)
{
    return standing->removed >> product & 1 || (resource->rmr_condition == 2 && !standing->rmr_dispatched);
}

const Bid *standing_bid(const Standing *standing, const Resource *resource, Product product, BidHour hour)
{
    const Bid *bid =
        standing_bars(standing, resource, product) ? NULL : bids_find(&resource->bids, product, hour);
    /* 30.6.2: reliability demand response is economic only in a bid that it makes for the day ahead. */
    bool waits =
        bid && resource->type == RESOURCE_RDRR && !standing->rdrr_released && bid->market != BID_MARKET_DAM;
    return waits ? NULL : bid;
}
