/* The dispatch problem of RTD, which the ordinary run, the operator's modes and the explanations share. */
#pragma once

#include "backend/market/horizon.h"

/* Returns RTD's intervals over a span, with their offers, ready to be dispatched. */
Horizon rtd_horizon(Arena *arena, const RunInput *input, Process process, Window span);

/* Dispatches such a horizon. A unit that holds non-spin while off is started if the dispatch calls on it. */
bool rtd_solve(Horizon *horizon, Error *error);
