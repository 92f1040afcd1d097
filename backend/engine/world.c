/* Reads a case, applies journal entries to its desk, and builds the network and the input of each run. */
#include "backend/engine/world.h"

#include <inttypes.h>
#include <time.h>

#include "backend/market/timeline.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/market_order.h"
#include "backend/operations/overrides.h"
#include "backend/store/change_json.h"

void topology_close(Topology *topology)
{
    network_close(&topology->network);
    arena_free(&topology->arena);
}

static bool topology_open(Topology *topology, const Case *grid, const Branch *branches, Error *error)
{
    topology_close(topology);
    topology->grid = *grid;
    topology->grid.branches.items = COPY(&topology->arena, branches, grid->branches.count);
    return network_open(&topology->network, &topology->arena, &topology->grid, error);
}

bool world_open(World *world, const CaseFiles *files, Day live_since, Notes *notes, Error *error)
{
    *world = (World){0};
    if (!case_parse(&world->arena, files, &world->grid, notes, error))
        return false;
    if (live_since)
        case_go_live(&world->grid, live_since == LIVE_TODAY ? trading_day(time(NULL)) : live_since);
    Drill *drill = files->files[CASE_DRILL].size ? NEW(&world->arena, Drill, 1) : NULL;
    world->drill = drill;
    if (drill && !drill_read(&world->arena, &files->files[CASE_DRILL], &world->grid, drill, error))
        return false;
    if (!topology_open(&world->topology, &world->grid, world->grid.branches.items, error))
        return FAILED_AT(error, files->files[CASE_BRANCHES].path, 0);
    world->desk = desk_new(&world->arena, &world->grid);
    network_note(&world->topology.network, notes);
    return true;
}

void world_close(World *world)
{
    topology_close(&world->topology);
    history_free(&world->history);
    arena_free(&world->arena);
}

void world_reset(World *world)
{
    history_free(&world->history);
    world->history = (History){0};
    world->desk = desk_new(&world->arena, &world->grid);
    world->seq = 0;
}

void world_take(World *world, const Entry *entry, const Change *change)
{
    world->desk.seq = entry->seq;
    desk_apply(&world->desk, change, entry->time, entry->user);
    world->seq = entry->seq;
}

bool world_apply(World *world, const Entry *entry, Error *error)
{
    Arena scratch = {0};
    Change change = {CHANGE_NONE};
    Error cause;
    bool ok =
        entry->parent == world->seq || FAIL(error, "journal entry %" PRId64 " is missing", entry->parent);
    if (ok && entry->change && !change_read(&scratch, &world->grid, entry->change, &change, &cause))
        ok = FAIL(error, "journal entry %" PRId64 " is damaged: %s", entry->seq, cause.message);
    if (ok)
        world_take(world, entry, &change);
    arena_free(&scratch);
    return ok;
}

Branch *topology_branches(const Desk *desk, Arena *arena, Window window)
{
    Branch *branches = COPY(arena, desk->grid->branches.items, desk->grid->branches.count);
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_BRANCH_OUTAGE && windows_overlap(record->window, window))
            branches[record->outage.branch].in_service = false;
    return branches;
}

const Network *topology_at(Topology *topology, const Desk *desk, Arena *scratch, Window window)
{
    const Case *grid = desk->grid;
    const Branch *branches = topology_branches(desk, scratch, window);
    bool same = topology->network.factors;
    topology->fault.kind = ERROR_NONE;
    for (int l = 0; same && l < grid->branches.count; l++)
        same = branches[l].in_service == topology->grid.branches.items[l].in_service;
    if (!same && !topology_open(topology, grid, branches, &topology->fault))
        topology_open(topology, grid, grid->branches.items, &(Error){0});
    return &topology->network;
}

RunInput topology_run_input(Topology *topology, const Desk *desk, const History *history, Arena *arena,
                            RunKey key)
{
    Window binding = market_binding(key.market, key.start), reach = market_reach(key.market, key.start);
    Network *network = COPY(arena, topology_at(topology, desk, arena, binding), 1);
    Case *grid = COPY(arena, network->grid, 1);
    network->grid = grid;
    return (RunInput){network,
                      key.market,
                      key.start,
                      desk_overrides(desk, arena, key.market, reach),
                      history,
                      order_publication(desk, key.market, binding.from),
                      desk_amend(desk, arena, key.market, key.start, grid),
                      grid->pattern_days ? COPY(arena, desk->telemetry, grid->resources.count) : NULL};
}

RunInput world_run_input(const World *world, Topology *topology, Arena *arena, Market market, Instant start)
{
    return topology_run_input(topology, &world->desk, &world->history, arena, (RunKey){market, start});
}
