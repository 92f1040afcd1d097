/* Works out each unit's output, each area's load, ACE and frequency at one moment of the simulated grid. */
#include "backend/simulator/response.h"

#include "backend/market/demand.h"
#include "backend/market/timeline.h"
#include "backend/operations/forecast_deviations.h"
#include "backend/operations/overrides.h"
#include "backend/operations/rotation.h"
#include "backend/simulator/chance.h"
#include "backend/simulator/switching.h"

typedef struct {
    const Desk *desk;
    const Case *grid, *deviated;
    Targets targets;
    Window intervals[2];
    Instant now;
    bool responds;
} Moment;

/* Returns a value that ramps from `from`, the last interval's figure, to `to`, this interval's, starting
 * after a lag. */
static double ramped(const Moment *moment, double from, double to, double lag_seconds)
{
    double length = (double)market_length(MARKET_RTD),
           gone = (double)(moment->now - moment->targets.current->start);
    return moment->responds ? from + (to - from) * clamp((gone - lag_seconds) / (length - lag_seconds), 0, 1)
                            : to;
}

static double usual_lag(const Moment *moment)
{
    return moment->grid->tariff.unit_lag_seconds / 2;
}

static double weather_bound_mw(const Moment *moment, int r, double mw)
{
    const Resource *unit = &moment->grid->resources.items[r];
    double available_mw =
        ramped(moment, case_available(moment->grid, unit, BID_MARKET_RTM, moment->intervals[0]),
               case_available(moment->grid, unit, BID_MARKET_RTM, moment->intervals[1]), 0);
    double error = unit->type == RESOURCE_WIND
                       ? moment->grid->tariff.wind_error_share *
                             (chance_wander(moment->grid, CHANCE_WIND, -1, moment->now, 25 * MINUTE) +
                              chance_wander(moment->grid, CHANCE_WIND, r, moment->now, 6 * MINUTE))
                       : 0;
    double deviation = case_deviation(moment->deviated, -1, unit->type, moment->now);
    return clamp((deviation < 0 ? fmin(mw, available_mw * (1 + deviation)) : mw) * (1 + error), 0,
                 unit->pmax);
}

static void set_outputs(const Moment *moment, double *mw)
{
    const Case *grid = moment->grid;
    for (int r = 0; r < grid->resources.count; r++) {
        ResourceType type = grid->resources.items[r].type;
        double from_mw = moment->targets.before->mw[r], to_mw = moment->targets.current->mw[r];
        mw[r] = from_mw == to_mw ? to_mw
                                 : ramped(moment, from_mw, to_mw,
                                          grid->tariff.unit_lag_seconds *
                                              chance_of(grid, CHANCE_LAG, r, moment->targets.current->start));
        if (moment->responds && mw[r] > 0 && (type == RESOURCE_WIND || type == RESOURCE_SOLAR))
            mw[r] = weather_bound_mw(moment, r, mw[r]);
    }
    ideal_grid_apply_outages(moment->desk, moment->now, mw);
}

/* Returns the load that an area really has out, of its `load_mw`. */
static double out_mw(const Moment *moment, const Rotation *rotation, int area, double load_mw)
{
    double mw = rotation_out_mw(rotation, area);
    for (int i = 0; i < rotation->taken; i++) {
        const ShedOrder *order = &moment->desk->sheds.items[i];
        mw -=
            (double)order->changes[area] / 10 * switching_share_left(moment->grid, order, area, moment->now);
    }
    return mw - switching_beyond_load_mw(moment->desk, area, load_mw, moment->now);
}

static void set_loads(const Moment *moment, Arena *scratch, Snapshot *snapshot)
{
    const Case *grid = moment->grid;
    Overrides appeals = {0};
    Rotation rotation = rotation_new(moment->desk, scratch);
    rotation_advance(&rotation, moment->now);
    EACH (const Record, record, moment->desk->records)
        if (record->kind == RECORD_APPEAL)
            record_add_overrides(
                record,
                (Window){later(record->window.from, record->issued) + market_length(MARKET_RTD),
                         record->window.to},
                scratch, &appeals);
    Demand before = demand_forecast(scratch, grid, BID_MARKET_RTM, &appeals, moment->intervals[0]),
           current = demand_forecast(scratch, grid, BID_MARKET_RTM, &appeals, moment->intervals[1]);
    for (int a = 0; a < grid->areas.count; a++) {
        double error = moment->responds * grid->tariff.load_error_share *
                       (chance_wander(grid, CHANCE_LOAD, a, moment->now, 20 * MINUTE) +
                        chance_wander(grid, CHANCE_LOAD, -1 - a, moment->now, 2 * MINUTE) / 2);
        double mw = ramped(moment, before.by_area[a], current.by_area[a], usual_lag(moment)) * (1 + error) +
                    case_deviation(moment->deviated, a, RESOURCE_OTHER, moment->now);
        double shed_mw = clamp(out_mw(moment, &rotation, a, mw), 0, fmax(0, mw));
        snapshot->load_mw += snapshot->mw[meter_of_area(grid, a)] = mw - shed_mw;
        snapshot->shed_mw += shed_mw;
    }
}

/* Moves the units that hold regulation awards so as to reduce ACE. A unit under an instruction does not
 * regulate. */
static void regulate(const Moment *moment, Arena *scratch, Snapshot *snapshot)
{
    Service service = snapshot->ace_mw < 0 ? SERVICE_REG_UP : SERVICE_REG_DOWN;
    int count = moment->grid->resources.count;
    double *moved_mw = COPY(scratch, snapshot->mw, count), range_mw = 0;
    EACH (const Award, award, moment->targets.current->awards)
        moved_mw[award->resource] += copysign(award->mw[service], -snapshot->ace_mw);
    EACH (const Record, record, moment->desk->records)
        if (record_is_instruction(record->kind) && window_holds(record->window, moment->now))
            moved_mw[record->resource] = snapshot->mw[record->resource];
    ideal_grid_apply_outages(moment->desk, moment->now, moved_mw);
    for (int r = 0; r < count; r++)
        range_mw += fabs(moved_mw[r] - snapshot->mw[r]);
    double used =
        range_mw > 0 ? fmin(1, moment->grid->tariff.regulated_share * fabs(snapshot->ace_mw) / range_mw) : 0;
    for (int r = 0; r < count; r++)
        snapshot->mw[r] += used * (moved_mw[r] - snapshot->mw[r]);
    snapshot->ace_mw -= copysign(used * range_mw, snapshot->ace_mw);
}

Snapshot response_at(const Desk *desk, Arena *arena, Targets targets, Instant now)
{
    Arena scratch = {0};
    const Case *grid = desk->grid;
    Moment moment = {desk,
                     grid,
                     forecast_deviations_case(desk, &scratch),
                     targets,
                     {market_interval(MARKET_RTD, targets.before->start),
                      market_interval(MARKET_RTD, targets.current->start)},
                     now,
                     case_responds(grid, now)};
    Snapshot snapshot = {now, NEW(arena, double, meter_count(grid))};
    set_outputs(&moment, snapshot.mw);
    set_loads(&moment, &scratch, &snapshot);
    snapshot.ace_mw = -snapshot.load_mw -
                      ramped(&moment, outcome_loss_mw(targets.before), outcome_loss_mw(targets.current), 0);
    for (int r = 0; r < grid->resources.count; r++)
        snapshot.ace_mw += snapshot.mw[r];
    if (moment.responds)
        regulate(&moment, &scratch, &snapshot);
    /* Frequency response is stated in MW for each 0.1 Hz. */
    snapshot.frequency_hz =
        NOMINAL_HZ +
        clamp(snapshot.ace_mw / (10 * grid->tariff.frequency_response_share * fmax(1, snapshot.load_mw)), -3,
              3);
    arena_free(&scratch);
    return snapshot;
}

Readings response_readings(const Desk *desk, Arena *arena, Targets targets)
{
    enum { SAMPLES = 5 };
    int meters = meter_count(desk->grid);
    Arena scratch = {0};
    Readings readings = {NEW(arena, double, meters), NEW(arena, unsigned char, meters)};
    for (int minute = 0; minute < SAMPLES; minute++) {
        Snapshot snapshot =
            response_at(desk, &scratch, targets, targets.current->start + minute * MINUTE + MINUTE / 2);
        for (int meter = 0; meter < meters; meter++)
            readings.mw[meter] += snapshot.mw[meter];
    }
    for (int meter = 0; meter < meters; meter++)
        readings.mw[meter] = published(readings.mw[meter] / SAMPLES);
    arena_free(&scratch);
    return readings;
}
