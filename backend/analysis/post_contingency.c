/* Finds the grid after a contingency without factoring the network again. First each part that the
 * contingency leaves is balanced on the whole network. A branch between two parts then carries nothing once
 * the others are gone, so it can stay in, and the other lost branches are taken out by their LODFs. */
#include "backend/analysis/post_contingency.h"

#include "backend/grid/graph.h"

PostContingency post_contingency(Arena *arena, const Separator *separator, const double *before_mw,
                                 int contingency)
{
    const Network *network = separator->state->network;
    const Case *grid = network->grid;
    int *part_of = NEW(arena, int, grid->buses.count), unit = contingency_unit(grid, contingency);
    double *change_mw = NEW(arena, double, grid->buses.count),
           *balanced_mw = NEW(arena, double, grid->branches.count),
           *after_mw = NEW(arena, double, grid->branches.count);
    PostContingency post = {separator, contingency, .part_of = part_of,
                            .part_count =
                                graph_parts(grid, graph_adjacency(arena, grid), contingency, part_of),
                            .lodf = lodf_of(network, arena, contingency)};
    if (unit >= 0)
        post.pockets = separator_lose_unit(separator, arena, unit, change_mw);
    else if (post.part_count > network->island_count)
        post.pockets = separator_split(separator, arena, part_of, post.part_count, change_mw);
    if (post.lodf.cuts != post.part_count - network->island_count)
        return post;
    network_flows(network, change_mw, balanced_mw);
    for (int l = 0; l < grid->branches.count; l++)
        balanced_mw[l] += before_mw[l];
    lodf_apply(grid, contingency, post.lodf.factors, balanced_mw, after_mw);
    post.flow_mw = after_mw;
    return post;
}

double *post_contingency_branch_factors(Arena *arena, const PostContingency *post, int branch)
{
    const Network *network = post->separator->state->network;
    FlowTerms terms = lodf_branch_terms(network->grid, arena, post->contingency, post->lodf.factors, branch);
    double *factors = NEW(arena, double, network->grid->buses.count);
    network_sensitivity(network, terms.items, terms.count, factors);
    separator_refer(post->separator, post->part_of, post->part_count, factors);
    return factors;
}

double *post_contingency_pocket_factors(Arena *arena, const PostContingency *post, const Pocket *pocket)
{
    int buses = post->separator->state->network->grid->buses.count;
    double *factors = NEW(arena, double, buses);
    for (int b = 0; b < buses; b++)
        factors[b] = post->part_of[b] == post->part_of[pocket->bus] ? -1 : 0;
    return factors;
}
