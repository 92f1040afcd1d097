/* The program `stock-clp CASE`, which prints the cost of one interval by stock CLP on the full model, and the
 * seconds that it took. */
#include <stdio.h>

#include "backend/formats/source.h"
#include "backend/runs/clear.h"
#include "tests/bench/full_model.h"

int main(int argc, char **argv)
{
    Arena arena = {0};
    Case grid;
    Error error = {ERROR_USAGE, "usage: stock-clp CASE"};
    if (argc != 2 || !source_case(&arena, argv[1], &grid, &(Notes){&arena}, &error))
        return error_report(&error, "stock-clp");
    DispatchInput input = clear_input(&arena, &grid);
    double started = stopwatch(),
           cost = full_model_cost(&(DispatchProblem){&(Network){&grid}, &input, 1}, false);
    double seconds = stopwatch() - started;
    EACH (const Resource, resource, grid.resources)
        cost += resource->min_load_cost;
    printf("{\"cost\": %.2f, \"seconds\": %.3f}\n", cost, seconds);
    arena_free(&arena);
    return 0;
}
