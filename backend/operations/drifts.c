#include "backend/operations/drifts.h"

/* A change of all load is shared by the areas' size. */
static void add_load(Arena *arena, const Record *record, Case *grid)
{
    double total_mw = 0;
    EACH (const Area, area, grid->areas)
        total_mw += fmax(0, area->load_mw);
    for (int a = 0; a < grid->areas.count; a++)
        if (record->area == a || (record->area == ALL_AREAS && total_mw > 0))
            PUSH(arena, grid->drifts,
                 (Drift){record->window, (Instant)(record->minutes * MINUTE), a,
                         .amount =
                             record->mw *
                             (record->area == a ? 1 : fmax(0, grid->areas.items[a].load_mw) / total_mw)});
}

/* Load comes back higher than it left, as every thermostat calls at once, and then settles. */
static void add_pickup(Arena *arena, const ShedOrder *order, Window window, Case *grid)
{
    const Tariff *tariff = &grid->tariff;
    Instant from = order->time + (Instant)(tariff->shed_minutes * MINUTE / 2),
            length = (Instant)(tariff->pickup_minutes * MINUTE);
    for (int a = 0; a < grid->areas.count && case_responds(grid, order->time); a++)
        if (order->changes[a] < 0 && windows_overlap((Window){from, from + length}, window))
            PUSH(arena, grid->drifts,
                 (Drift){{from, from + length},
                         -length,
                         a,
                         .amount = -tariff->pickup_share * (double)order->changes[a] / 10});
}

int drifts_add(const Desk *desk, Arena *arena, Window window, Case *grid)
{
    int ended = 0;
    grid->drifts.count = grid->drifts.capacity = 0;
    EACH (const Record, record, desk->records) {
        if ((record->kind != RECORD_LOAD_CHANGE && record->kind != RECORD_WEATHER) ||
            !windows_overlap(record->window, window))
            continue;
        if (record->kind == RECORD_LOAD_CHANGE)
            add_load(arena, record, grid);
        else
            PUSH(arena, grid->drifts,
                 (Drift){record->window, (Instant)(record->minutes * MINUTE), -1, (ResourceType)record->type,
                         record->share});
        ended += record->ended;
    }
    EACH (const ShedOrder, order, desk->sheds)
        add_pickup(arena, order, window, grid);
    return grid->drifts.count + ended;
}

const Case *drifts_case(const Desk *desk, Arena *arena)
{
    Case *grid = COPY(arena, desk->grid, 1);
    drifts_add(desk, arena, (Window){0, NEVER}, grid);
    return grid;
}
