/* Choosing the dispatch that a run takes its loss factors at. */
#pragma once

#include "backend/market/horizon.h"

/* For FMM and RTD: one base for every interval, which follows that of `before`, the last binding interval. */
void loss_base_follow(const Horizon *horizon, const Outcome *before);

/* For STUC: each interval's base is its plan, or that of the interval before. `first` is for the first. */
void loss_base_from_plans(const Horizon *horizon, const double *first);

/* Solves the problem into the horizon's results, with losses if the case has any. A base that is missing or
 * out of date is found first. */
bool loss_base_solve(const Horizon *horizon, const DispatchProblem *problem, Error *error);
