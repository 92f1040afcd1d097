/* Finds the corrections for a window, and applies price corrections to a published interval (35). */
#include "backend/operations/correction.h"

Corrections corrections_within(Arena *arena, Corrections all, Window window)
{
    Corrections found = {0};
    EACH (const Correction, each, all) {
        bool touches = windows_overlap(each->window, window) && !each->readings.count;
        for (int i = 0; i < each->readings.count && !touches && windows_overlap(each->window, window); i++)
            touches = window_holds(window, each->readings.items[i].start);
        if (touches)
            PUSH(arena, found, *each);
    }
    return found;
}

static void correct_node(const Case *grid, const Correction *correction, const Outcome *outcome)
{
    const Bus *bus = correction->node < grid->areas.count
                         ? NULL
                         : &grid->buses.items[correction->node - grid->areas.count];
    double change = correction->price - outcome->lmp[correction->node];
    outcome->lmp[correction->node] = correction->price;
    if (bus && bus->load_mw > 0 && grid->areas.items[bus->area].load_mw > 0)
        outcome->lmp[bus->area] =
            published(outcome->lmp[bus->area] + change * bus->load_mw / grid->areas.items[bus->area].load_mw);
}

const Outcome *corrections_price(Arena *arena, const Case *grid, Corrections corrections, Market market,
                                 const Outcome *outcome)
{
    Outcome *copy = NULL;
    EACH (const Correction, each, corrections) {
        if (each->readings.count || each->market != market || !window_holds(each->window, outcome->start))
            continue;
        copy = copy ? copy : COPY(arena, ((Outcome[]){outcome_copy(arena, grid, outcome)}), 1);
        if (each->node != ALL_NODES)
            correct_node(grid, each, copy);
        for (int node = 0; each->node == ALL_NODES && node < case_node_count(grid); node++) {
            copy->lmp[node] = published(copy->lmp[node] + each->price - copy->energy[node]);
            copy->energy[node] = each->price;
        }
    }
    return copy ? copy : outcome;
}
