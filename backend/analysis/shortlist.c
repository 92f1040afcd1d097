/* Ranks the contingencies by how far a change moves the flows around them. */
#include "backend/analysis/shortlist.h"

#include <stdlib.h>

#include "backend/analysis/loading.h"
#include "backend/grid/contingency.h"

typedef struct {
    int contingency;
    double moved_mw;
} Ranked;

static int by_movement(const void *left, const void *right)
{
    const Ranked *a = left, *b = right;
    int order = number_compare(b->moved_mw, a->moved_mw);
    return order ? order : a->contingency - b->contingency;
}

static void rank_branches(Arena *arena, const GridState *before, const GridState *after, Ranked *ranked)
{
    const Case *grid = after->network->grid;
    const double *was_mw = loading_flows(before->network, arena, before->output_mw, before->demand_mw);
    const double *is_mw = loading_flows(after->network, arena, after->output_mw, after->demand_mw);
    double *beside_mw = NEW(arena, double, grid->buses.count);
    for (int l = 0; l < grid->branches.count; l++) {
        const Branch *branch = &grid->branches.items[l];
        double share = fmin(1, fmax(fabs(was_mw[l]), fabs(is_mw[l])) / fmax(1, branch->limit_mw));
        double mw = share * fabs(is_mw[l] - was_mw[l]);
        beside_mw[branch->from] = fmax(beside_mw[branch->from], mw);
        beside_mw[branch->to] = fmax(beside_mw[branch->to], mw);
    }
    for (int l = 0; l < grid->branches.count; l++) {
        const Branch *branch = &grid->branches.items[l];
        ranked[contingency_of_branch(grid, l)].moved_mw =
            fmax(fabs(is_mw[l] - was_mw[l]), fmax(beside_mw[branch->from], beside_mw[branch->to]));
    }
}

Shortlist shortlist_contingencies(Arena *arena, const GridState *before, const GridState *after, int most)
{
    const Case *grid = after->network->grid;
    int all = contingency_count(grid), count = grid->contingencies.count + most;
    if (count >= all)
        return (Shortlist){NULL, all};
    Ranked *ranked = NEW(arena, Ranked, all);
    bool *is_chosen = NEW(arena, bool, all);
    for (int c = 0; c < all; c++)
        ranked[c] = (Ranked){c, contingency_is_listed(grid, c) ? INFINITY : 0};
    for (int r = 0; r < grid->resources.count; r++)
        ranked[contingency_of_unit(grid, r)].moved_mw = fabs(after->output_mw[r] - before->output_mw[r]);
    rank_branches(arena, before, after, ranked);
    qsort(ranked, (size_t)all, sizeof *ranked, by_movement);
    for (int i = 0; i < count; i++)
        is_chosen[ranked[i].contingency] = true;
    return (Shortlist){is_chosen, count};
}
