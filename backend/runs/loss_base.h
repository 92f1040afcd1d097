/* Choosing the dispatch that a run takes its loss factors at. */
#pragma once

#include "backend/market/horizon.h"

/* For FMM and RTD: gives every interval the same base, a moving average that is updated with `before`, the
 * last binding interval. */
void loss_base_follow(const Horizon *horizon, const Outcome *before);

/* For STUC: each interval's base is its planned dispatch, or else the base of the interval before. `first` is
 * used until there is a plan. If it is NULL, no base is set. */
void loss_base_from_plans(const Horizon *horizon, const double *first);

/* Solves the problem into the horizon's results, with losses if the case has any. A base that is missing or
 * out of date is found first. */
bool loss_base_solve(const Horizon *horizon, const DispatchProblem *problem, Error *error);
