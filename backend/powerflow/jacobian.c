/* Lays out the Jacobian and keeps its KLU factors. KLU takes a matrix by columns, so it is given the rows as
 * columns and asked to solve the transpose. */
#include "backend/powerflow/jacobian.h"

#include <stdlib.h>
#include <string.h>
#include <suitesparse/klu.h>

typedef struct JacobianFactors {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *on_diagonal;
    int *starts, *columns;
} JacobianFactors;

/* Branch l has the ends 2l and 2l + 1. */
static int bus_at_end(const AcModel *model, int end)
{
    return end % 2 ? model->branches.items[end / 2].to : model->branches.items[end / 2].from;
}

static Pattern find_pattern(Arena *arena, const AcModel *model)
{
    Arena scratch = {0};
    int buses = model->buses.count, ends = 2 * model->branches.count, count = 0;
    Pattern pattern = {buses, NEW(arena, int, buses + 1), NEW(arena, int, buses + ends),
                       NEW(arena, int, ends)};
    int *first_end = memset(NEW(&scratch, int, buses), -1, (size_t)buses * sizeof(int));
    int *next_end = NEW(&scratch, int, ends), *entry_of = COPY(&scratch, first_end, buses);
    for (int end = 0; end < ends; end++) {
        next_end[end] = first_end[bus_at_end(model, end)];
        first_end[bus_at_end(model, end)] = end;
    }
    for (int b = 0; b < buses; pattern.start[++b] = count) {
        pattern.column[entry_of[b] = count++] = b;
        for (int end = first_end[b]; end >= 0; end = next_end[end]) {
            int other = bus_at_end(model, end ^ 1);
            if (entry_of[other] < pattern.start[b]) /* else a parallel branch made the entry */
                pattern.column[entry_of[other] = count++] = other;
            pattern.off_diagonal[end] = entry_of[other];
        }
    }
    arena_free(&scratch);
    return pattern;
}

static void lay_out(const Pattern *pattern, JacobianFactors *factors)
{
    int count = 0;
    for (int row = 0; row < 2 * pattern->bus_count; factors->starts[++row] = count)
        for (int entry = pattern->start[row / 2]; entry < pattern->start[row / 2 + 1]; entry++) {
            factors->columns[count++] = 2 * pattern->column[entry];
            factors->columns[count++] = 2 * pattern->column[entry] + 1;
        }
}

void jacobian_pin(const Jacobian *jacobian, int bus, JacobianRow row)
{
    const int *start = jacobian->pattern.start;
    Slopes *slopes = jacobian_row(jacobian, bus, row);
    memset(slopes, 0, (size_t)(start[bus + 1] - start[bus]) * sizeof *slopes);
    *slopes = (Slopes){row == ROW_MW, row == ROW_MVAR};
}

/* The pivots that every later solve reuses are chosen on the identity. So they lie on the diagonal, and do
 * not depend on which operating point happened to be solved first. */
Jacobian jacobian_open(Arena *arena, const AcModel *model)
{
    Jacobian jacobian = {find_pattern(arena, model)};
    int buses = model->buses.count, entries = jacobian.pattern.start[buses];
    JacobianFactors *factors = jacobian.factors = NEW(arena, JacobianFactors, 1);
    jacobian.values = NEW(arena, Slopes, 2 * entries);
    factors->starts = NEW(arena, int, 2 * buses + 1);
    factors->columns = NEW(arena, int, 4 * entries);
    lay_out(&jacobian.pattern, factors);
    for (int b = 0; b < buses; b++) {
        jacobian_pin(&jacobian, b, ROW_MW);
        jacobian_pin(&jacobian, b, ROW_MVAR);
    }
    klu_defaults(&factors->common);
    factors->common.btf = false;
    factors->common.scale = -1; /* no scaling, and no check of the pattern at each step */
    factors->symbolic = klu_analyze(2 * buses, factors->starts, factors->columns, &factors->common);
    factors->on_diagonal = klu_factor(factors->starts, factors->columns, (double *)jacobian.values,
                                      factors->symbolic, &factors->common);
    if (!factors->on_diagonal) /* the identity is not singular, so memory has run out */
        abort();
    return jacobian;
}

void jacobian_close(Jacobian *jacobian)
{
    JacobianFactors *factors = jacobian->factors;
    klu_free_numeric(&factors->on_diagonal, &factors->common);
    klu_free_symbolic(&factors->symbolic, &factors->common);
}

bool jacobian_solve(const Jacobian *jacobian, bool pivots_freely, double *right, int sides)
{
    JacobianFactors *factors = jacobian->factors;
    klu_common *common = &factors->common;
    double *values = (double *)jacobian->values;
    klu_numeric *numeric = factors->on_diagonal;
    if (pivots_freely)
        numeric = klu_factor(factors->starts, factors->columns, values, factors->symbolic, common);
    else
        klu_refactor(factors->starts, factors->columns, values, factors->symbolic, numeric, common);
    bool ok = numeric && common->status == KLU_OK &&
              klu_tsolve(factors->symbolic, numeric, 2 * jacobian->pattern.bus_count, sides, right, common);
    if (pivots_freely)
        klu_free_numeric(&numeric, common);
    return ok;
}
