#include "backend/engine/world.h"

#include <inttypes.h>

#include "backend/market/timeline.h"
#include "backend/store/change_json.h"

bool world_open(World *world, const CaseFiles *files, Notes *notes, Error *error)
{
    *world = (World){0};
    if (!case_parse(&world->arena, files, &world->grid, notes, error))
        return false;
    if (!network_open(&world->network, &world->arena, &world->grid, error))
        return FAILED_AT(error, files->files[CASE_BRANCHES].path, 0);
    world->desk = desk_new(&world->arena, &world->grid);
    network_note(&world->network, notes);
    return true;
}

void world_close(World *world)
{
    network_close(&world->network);
    arena_free(&world->arena);
}

bool world_apply(World *world, const Entry *entry, Error *error)
{
    Arena scratch = {0};
    Change change = {CHANGE_NONE};
    Error cause;
    bool ok =
        entry->seq == world->seq + 1 || FAIL(error, "journal entry %" PRId64 " is missing", world->seq + 1);
    if (ok && entry->change && !change_read(&scratch, &world->grid, entry->change, &change, &cause))
        ok = FAIL(error, "journal entry %" PRId64 " is damaged: %s", entry->seq, cause.message);
    if (ok) {
        desk_apply(&world->desk, &change, entry->time, entry->user);
        world->seq = entry->seq;
    }
    arena_free(&scratch);
    return ok;
}

RunInput world_run_input(const World *world, Arena *arena, Market market, Instant start, Run previous)
{
    Window horizon = {start, start + market_horizon(market, start) * market_length(market)};
    return (RunInput){&world->network, market, start, desk_overrides(&world->desk, arena, horizon), previous};
}
