/* The grid after one contingency: the flow on every branch, the load that is cut off, and how each would
 * answer to a change of dispatch. It holds for a contingency that splits the network too, and costs a few
 * solves. */
#pragma once

#include "backend/analysis/separation.h"
#include "backend/grid/lodf.h"

typedef struct {
    const Separator *separator;
    int contingency;
    const double *flow_mw; /* by branch; NULL if the reactances that are left cancel out */
    Pockets pockets;
    const int *part_of; /* by bus */
    int part_count;
    Lodf lodf;
} PostContingency;

/* `before_mw` is what loading_flows gives for the separator's state. */
PostContingency post_contingency(Arena *arena, const Separator *separator, const double *before_mw,
                                 int contingency);

/* Returns the shift factors of a branch: for each bus, what one more MW there before the contingency adds to
 * the branch's flow after it. */
double *post_contingency_branch_factors(Arena *arena, const PostContingency *post, int branch);

/* Returns for each bus what one more MW there adds to the load that a pocket strands: -1 inside it, and else
 * 0. */
double *post_contingency_pocket_factors(Arena *arena, const PostContingency *post, const Pocket *pocket);
