/* Where the flow of lost branches goes, found without factoring the network again.
 *
 * Losing a branch is the same as keeping it and sending across its ends just what then flows on it. If a
 * branch takes the share h of such a transfer itself, and another takes g, the other gains g / (1 - h) of the
 * flow that was lost. Of three equal lines in parallel, h = g = 1/3, and each that is left gains half. */
#pragma once

#include "backend/grid/contingency.h"
#include "backend/grid/network.h"

/* A branch that takes all but this much of a transfer across its ends is the only way across. */
#define LEAST_DETOUR 1e-8

typedef struct {
    double **factors; /* by lost branch and branch: the share of the lost one's flow that it gains */
    /* How many of the lost branches had no way round, once those before them were gone. Each splits the
     * network. The factors leave such a branch in, so they hold only if it carries nothing. */
    int cuts;
} Lodf;

/* Finds the outage factors of any contingency, with one solve for each branch that it loses. */
Lodf lodf_of(const Network *network, Arena *arena, int contingency);

/* Sets the flow on every branch after a contingency, from its factors and the flows before. */
void lodf_apply(const Case *grid, int contingency, double *const *factors, const double *flow_mw,
                double *after_mw);

/* Sets the network's LODFs. Only network_open calls this. */
void lodf_find(Network *network, Arena *arena);

/* Returns a contingency's outage factors, or NULL if it would split the network. Those of a listed one are
 * kept, and any other takes a solve. */
double *const *lodf_factors(const Network *network, Arena *arena, int contingency);

bool lodf_splits(const Network *network, int contingency);

/* Returns a branch's flow after a contingency as a sum over the flows before it. With no factors it is the
 * branch's own flow. */
FlowTerms lodf_branch_terms(const Case *grid, Arena *arena, int contingency, double *const *factors,
                            int branch);

/* Returns a limit's flow as a sum over the branches' flows with all in service. After the loss of a unit, the
 * flow also falls by the unit's output times its shift factor, which the caller must take off. */
FlowTerms lodf_limit_terms(const Network *network, Arena *arena, int limit);

/* Returns false for a limit after a contingency that would split the network. */
bool lodf_can_enforce(const Network *network, int limit);
