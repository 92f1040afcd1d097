/* The condition of a line as every table words it. */
#include "backend/analysis/line_status.h"

#include <stdlib.h>

const char *line_state_word(LineState state)
{
    static const char *const words[] = {
        [LINE_BINDING] = "binding", [LINE_OUT] = "out", [LINE_OVERLOAD] = "overload"};
    return words[state];
}

LineStatus line_status(const FlowsNow *flows, int limit)
{
    const Branch *branch = limit_numbered(flows->state.network->grid, limit).branch;
    Loading loading = loading_of(&flows->state, flows->flow_mw, limit);
    LineStatus status = {limit, loading, NAN, NAN};
    bool is_over = loading_excess_mw(loading) > 0;
    if (isfinite(loading.limit_mw) && (loading.limit_mw > 0 || is_over))
        status.percent = round(1000 * fabs(loading.flow_mw) / fmax(loading.limit_mw, 1)) / 10;
    EACH (const Constraint, constraint, flows->current->constraints)
        if (constraint->limit == limit && constraint->shadow_price > 0)
            status.shadow_price = constraint->shadow_price;
    if (branch && !branch->in_service)
        status.state = LINE_OUT;
    else if (is_over)
        status.state = LINE_OVERLOAD;
    else if (status.shadow_price > 0)
        status.state = LINE_BINDING;
    return status;
}

bool line_is_worse(const LineStatus *a, const LineStatus *b)
{
    return a->state != b->state ? a->state > b->state : or_else(a->percent, -1) > or_else(b->percent, -1);
}

static int worst_first(const void *left, const void *right)
{
    const LineStatus *a = left, *b = right;
    int order = line_is_worse(b, a) - line_is_worse(a, b);
    return order ? order : a->limit - b->limit;
}

static void add_if_abnormal(const FlowsNow *flows, Arena *arena, int limit, LineStatuses *found)
{
    LineStatus status = line_status(flows, limit);
    if (status.state != LINE_NORMAL)
        PUSH(arena, *found, status);
}

LineStatuses lines_abnormal(const FlowsNow *flows, Arena *arena)
{
    LineStatuses found = {0};
    int count = loading_count(flows->state.network->grid);
    for (int limit = 0; limit < count; limit++)
        add_if_abnormal(flows, arena, limit, &found);
    EACH (const Constraint, constraint, flows->current->constraints)
        if (constraint->limit >= count)
            add_if_abnormal(flows, arena, constraint->limit, &found);
    if (found.count)
        qsort(found.items, (size_t)found.count, sizeof *found.items, worst_first);
    return found;
}

FlowTerms limit_branches(Arena *arena, const Case *grid, int limit)
{
    Limit own = limit_numbered(grid, limit);
    FlowTerms terms = {0};
    if (own.path)
        return own.path->terms;
    PUSH(arena, terms, (FlowTerm){(int)(own.branch - grid->branches.items), 1});
    return terms;
}
