/* Counts capacity unit by unit. */
#include "backend/analysis/capacity.h"

#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/overrides.h"

/* STUC runs hourly and looks 4.25 hours ahead, so it sees every interval at least this long before. */
#define STUC_NOTICE_MINUTES 195

CapacitySurvey capacity_survey(Arena *arena, const Desk *desk, Window window, Instant now)
{
    Case *grid = COPY(arena, desk_case(desk, arena, MARKET_RTD, now), 1);
    /* That case has the forecasts and the deviations from them only as far as RTD looks. */
    forecast_deviations_add(desk, arena, window, grid);
    return (CapacitySurvey){grid, desk_overrides(desk, arena, MARKET_RTD, window), now};
}

bool capacity_starts_in_real_time(const Resource *unit)
{
    return unit->start_minutes <= STUC_NOTICE_MINUTES;
}

static bool is_renewable(const Resource *unit)
{
    return unit->type == RESOURCE_SOLAR || unit->type == RESOURCE_WIND;
}

/* Returns the energy and the upward reserve that a plan takes from a unit. */
static double planned_mw(const Outcome *plan, int r)
{
    Award award = awards_find(plan->awards, r);
    return fmax(0, plan->mw[r]) + award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
}

/* One interval of a survey. */
typedef struct {
    const CapacitySurvey *survey;
    const Outcome *plan;
    Window interval;
    BidHour hour;
    const UnitOverrides *overrides;
} Count;

static Count count_begin(Arena *arena, const CapacitySurvey *survey, const Outcome *plan, Window interval)
{
    return (Count){survey, plan, interval, bid_hour(BID_MARKET_RTM, interval.from),
                   unit_overrides_of(arena, survey->grid, &survey->overrides, interval, true)};
}

static Capacity count_unit(const Count *count, int r)
{
    const Case *grid = count->survey->grid;
    const Resource *unit = &grid->resources.items[r];
    const UnitOverrides *overridden = &count->overrides[r];
    const Outcome *plan = count->plan;
    if (overridden->out)
        return (Capacity){0};
    double ceiling_mw =
        clamp(case_available(grid, unit, BID_MARKET_RTM, count->interval), 0, overridden->ceiling_mw);
    const Bid *bid = unit_overrides_bid(overridden, unit, PRODUCT_ENERGY, count->hour);
    double mw = offer_from_bid(unit, bid, ceiling_mw).high_mw, least_mw = overridden->min_mw;
    const Outcome *states = plan ? plan : count->survey->present;
    bool is_off = states && !plan_has_on(states, grid, r), is_called = least_mw > 0;
    Instant now = count->survey->now;
    Instant ready =
        (is_called ? earlier(overridden->called, now) : now) + (Instant)unit->start_minutes * MINUTE;
    bool is_late = is_off && ready > later(now + 10 * MINUTE, count->interval.from);
    if (is_late)
        least_mw = -INFINITY;
    if (is_late || unit->storage_mwh > 0 || (plan && (isfinite(unit->daily_mwh) || unit->hourly_block)))
        mw = 0;
    if (plan && mw < ceiling_mw && !unit_overrides_bar(overridden, unit, PRODUCT_ENERGY))
        mw = fmax(mw, planned_mw(plan, r));
    mw = clamp(clamp(mw, least_mw, overridden->max_mw), 0, ceiling_mw);
    return (Capacity){mw, is_renewable(unit) ? ceiling_mw : 0,
                      is_off && !is_called && !capacity_starts_in_real_time(unit) ? mw : 0};
}

Capacity capacity_at(const CapacitySurvey *survey, const Outcome *plan, Window interval)
{
    Arena scratch = {0};
    Count count = count_begin(&scratch, survey, plan, interval);
    Capacity total = {0};
    for (int r = 0; r < survey->grid->resources.count; r++) {
        Capacity unit = count_unit(&count, r);
        total.mw += unit.mw;
        total.renewable_mw += unit.renewable_mw;
        total.unstarted_mw += unit.unstarted_mw;
    }
    arena_free(&scratch);
    return total;
}

/* The desk keeps only the latest forecasts. So where wind or sun has a submitted forecast, the run's own
 * schedule stands for what the run expected of it. */
double capacity_change_mw(const CapacitySurvey *now, const CapacitySurvey *then, const Outcome *plan,
                          Window interval)
{
    Arena scratch = {0};
    Count after = count_begin(&scratch, now, plan, interval),
          before = count_begin(&scratch, then, plan, interval);
    const Case *grid = now->grid;
    double change_mw = 0;
    for (int r = 0; r < grid->resources.count; r++) {
        bool is_forecast = grid->revisions && is_renewable(&grid->resources.items[r]) &&
                           (grid->revisions[r].forecast.count || grid->revisions[r].actual.count);
        change_mw +=
            count_unit(&after, r).mw - (is_forecast ? planned_mw(plan, r) : count_unit(&before, r).mw);
    }
    arena_free(&scratch);
    return change_mw;
}
