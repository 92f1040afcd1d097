/* The rules for enforcing a contingency (27.5.6). */
#include "backend/operations/enforcement.h"

#include "backend/grid/lodf.h"

static const Record *find_order(const Desk *desk, int contingency, Window window)
{
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_ENFORCEMENT && record->enforcement.contingency == contingency &&
            !record->cancelled && windows_overlap(record->window, window))
            return record;
    return NULL;
}

bool *enforcement_by_contingency(const Desk *desk, Arena *arena, Instant time)
{
    const Case *grid = desk->grid;
    bool *enforced = NEW(arena, bool, contingency_count(grid));
    for (int c = 0; c < grid->contingencies.count; c++) {
        enforced[c] = true;
        if (contingency_branch_count(grid, c) == 1)
            enforced[contingency_of_branch(grid, contingency_branch(grid, c, 0))] = true;
    }
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_ENFORCEMENT && window_holds(record->window, time))
            enforced[record->enforcement.contingency] = true;
    return enforced;
}

bool enforcement_open(const Desk *desk, const Network *network, Record order, Instant now, Change *change,
                      Error *error)
{
    int contingency = order.enforcement.contingency, listed = contingency_listed_as(desk->grid, contingency);
    const char *name = contingency_name(desk->grid, contingency);
    if (!desk_open(desk, order, now, change, error))
        return false;
    if (order.enforcement.ground == LIMIT_VISIBILITY)
        return FAIL(error, "visibility is a ground for releasing a limit, not for enforcing one (27.5.6)");
    if (lodf_splits(network, contingency))
        return FAIL(error,
                    "the markets cannot enforce the loss of %s, because it would split the network and they "
                    "only limit "
                    "flows (27.5.6); for the units that would help, use: candidates --after %s",
                    name, name);
    if (listed != NO_CONTINGENCY)
        return FAIL(error,
                    "the case lists the contingency %s, so the markets enforce it already; to hold a line "
                    "lower after "
                    "it, use: limit set --after %s",
                    contingency_name(desk->grid, listed), contingency_name(desk->grid, listed));
    const Record *other =
        find_order(desk, contingency, (Window){later(now, order.window.from), order.window.to});
    return !other || FAIL(error, "order %d enforces the loss of %s in that time already; end it first",
                          other->id, name);
}
