/* One run of a market, with every step of the tariff's sequence that belongs to it. */
#pragma once

#include "backend/runs/publication.h"

/* Makes one market run. It always returns a result: if the solver fails, the basis of the binding intervals
 * says which fallback was published. */
Publication run_market(const RunInput *input);

/* Whether two inputs with the same history give the same run. */
bool run_inputs_same(const RunInput *a, const RunInput *b);
