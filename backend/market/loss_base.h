/* Choosing the dispatch that a run makes its losses linear around. */
#pragma once

#include "backend/market/outcome.h"

/* Solves the problem, with losses if the case has any, and leaves the base that it used in the problem.
 * `before` is the binding interval before, or NULL. */
bool loss_base_solve(DispatchProblem *problem, const Outcome *before, Arena *arena, DispatchResult *results,
                     Error *error);
