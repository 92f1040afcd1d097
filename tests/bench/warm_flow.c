/* Measures the processor time of warm AC power flows, as a simulation would make them: on the dispatch of
 * `gridcond clear`, with the balance shared and Mvar limits enforced if asked, while load and output fall by
 * half a per cent from one to the next. */
#include <stdio.h>
#include <time.h>

#include "backend/formats/source.h"
#include "backend/powerflow/power_flow.h"
#include "backend/runs/clear.h"

enum { SOLVES = 21 };

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void scale(AcModel *model, double factor)
{
    EACH (AcBus, bus, model->buses) {
        bus->load_mw *= factor;
        bus->load_mvar *= factor;
    }
    EACH (AcUnit, unit, model->units)
        unit->mw *= factor;
}

static bool time_solves(Arena *arena, AcModel *model, bool mvar_limits, Error *error)
{
    AcSolution solution;
    PowerFlow *flow = power_flow_open(arena, model);
    bool ok = power_flow_solve(flow, arena, model, (AcOptions){mvar_limits, true}, &solution, error);
    for (int i = 0; ok && i < SOLVES; i++) {
        scale(model, 0.995);
        double started = processor_seconds();
        ok =
            power_flow_solve(flow, arena, model, (AcOptions){mvar_limits, true, &solution}, &solution, error);
        printf("%s{\"seconds\": %.6f, \"iterations\": %d}", i ? ", " : "[", processor_seconds() - started,
               solution.iterations);
    }
    puts("]");
    power_flow_close(flow);
    return ok;
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    Error error = {ERROR_USAGE, "usage: warm-flow CASE [--mvar-limits]"};
    Case grid;
    Clearing clearing;
    if (argc < 2 || !source_case(&arena, argv[1], &grid, &(Notes){&arena}, &error) ||
        !clear_case(&arena, &grid, false, &clearing, &(Notes){&arena}, &error))
        return error_report(&error, "warm-flow");
    AcModel model = ac_model_of_case(&arena, &grid);
    for (int r = 0; r < grid.resources.count; r++)
        model.units.items[r].mw = clearing.result.mw[r];
    bool ok = time_solves(&arena, &model, argc > 2, &error);
    arena_free(&arena);
    return ok ? 0 : error_report(&error, "warm-flow");
}
