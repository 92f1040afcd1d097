/* A dispatch problem as one LP over bus angles, for stock CLP. It shares no code with the product's solver.
 * It is the baseline of `make bench` and the outside reference of the solver's property test. */
#pragma once

#include "backend/solver/dispatch.h"

/* The least cost above the offers' lower ends, or NAN. If `relaxes`, limits and balance give way at the
 * problem's penalties. The network must be one island, and an offer's range must be within reach. Every
 * interval has as many requirements, and if it has any, a service offer from each resource. */
double full_model_cost(const DispatchProblem *problem, bool relaxes);
