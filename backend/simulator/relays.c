/* Simulated protection. A branch that stays overloaded trips, and under-frequency relays shed load if the
 * frequency stays low. */
#include "backend/simulator/relays.h"

#include "backend/analysis/loading.h"
#include "backend/engine/telemetry.h"
#include "backend/simulator/protection.h"
#include "backend/simulator/switching.h"
#include "common/words.h"

const double *relays_overloads(Engine *engine, const Desk *desk, Arena *arena, Instant time, Error *error)
{
    const Outcome *current = results_current(engine_results(engine, MARKET_RTD), time, error);
    if (!current)
        return NULL;
    const Network *network =
        topology_at(engine_spare_topology(engine), desk, arena, (Window){time, time + 1});
    const double *flow_mw = loading_flows(network, arena, ideal_grid_outputs(desk, arena, current, time),
                                          switching_demand(desk, arena, current, time));
    return protection_excess_mw(desk, arena, flow_mw, time);
}

/* Sets `worst` to the most overloaded of the branches that have been overloaded for all of
 * overload_trip_minutes, or to -1. */
static bool find_overheated(Engine *engine, Arena *arena, int *worst, Error *error)
{
    const Case *grid = engine_grid(engine);
    Instant now = engine_now(engine), from = now - (Instant)(grid->tariff.overload_trip_minutes * MINUTE);
    double *excess_mw = NULL;
    *worst = -1;
    if (from < later(grid->responds_from, engine_published(engine, MARKET_RTD).from))
        return true;
    for (Instant time = now; time >= from && (*worst >= 0 || time == now); time -= MINUTE) {
        const double *then = relays_overloads(engine, engine_desk(engine), arena, time, error);
        if (!then)
            return false;
        excess_mw = excess_mw ? excess_mw : COPY(arena, then, grid->branches.count);
        *worst = -1;
        for (int l = 0; l < grid->branches.count; l++) {
            excess_mw[l] *= then[l] > 0;
            *worst = excess_mw[l] > (*worst < 0 ? 0 : excess_mw[*worst]) ? l : *worst;
        }
    }
    return true;
}

static bool shed_if_low(Engine *engine, CommandSender *send, Arena *arena, Error *error)
{
    const Desk *desk = engine_desk(engine);
    const Tariff *tariff = &desk->grid->tariff;
    Instant now = engine_now(engine);
    Snapshot snapshot = {0};
    for (int back = (int)tariff->relay_minutes; back >= 0; back--) {
        if (!telemetry_truth(engine_results(engine, MARKET_RTD), desk, arena, now - back * MINUTE, &snapshot,
                             error))
            return false;
        if (snapshot.frequency_hz >= tariff->relay_hz)
            return true;
    }
    double mw = protection_shed_mw(desk, snapshot.load_mw, now);
    if (mw <= 0)
        return true;
    send(engine, GRID_USER, "sim relay %.0f", mw);
    send(engine, GRID_USER,
         "sim say Relays 'Under-frequency relays have shed %s MW at %.2f Hz. It stays out until you "
         "restore it.'",
         number_mw(mw).text, snapshot.frequency_hz);
    return true;
}

bool relays_act(Engine *engine, CommandSender *send, Error *error)
{
    Arena scratch = {0};
    int branch = -1;
    bool ok = find_overheated(engine, &scratch, &branch, error);
    if (ok && branch >= 0)
        send(engine, GRID_USER, "sim trip %s",
             word_quoted(&scratch, engine_grid(engine)->branches.items[branch].name));
    ok = ok && shed_if_low(engine, send, &scratch, error);
    arena_free(&scratch);
    return ok;
}
