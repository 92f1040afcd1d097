/* Forward and backward substitution on a block of right-hand sides.
 *
 * KLU gives P R A Q = L U, with row scales R and both factors stored by columns. A is symmetric, so A x = b
 * is solved as U' L' y = Q' b and x = R P' y. Each unknown is then a sum over one stored column, which stays
 * in registers. */
#include "backend/grid/block_solver.h"

/* Two doubles fill the vector register that every 64-bit processor has. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

/* One value for each side. */
typedef struct {
    Pair a, b, c, d;
} Lanes;

_Static_assert(sizeof(Lanes) == BLOCK_SIDES * sizeof(double), "Lanes must hold one value for each side");

/* A triangular factor by columns, with the diagonal kept apart as its reciprocal. */
typedef struct {
    int *start, *row;
    double *value, *pivot;
} Triangle;

struct BlockSolver {
    int size;
    Triangle lower, upper;
    int *source; /* by place: the row of the right-hand sides that it starts from */
    int *place;  /* by unknown */
    const int *grounded;
    int grounded_count;
    Lanes *work; /* by place */
};

static Triangle triangle_new(Arena *arena, int size, int entries)
{
    return (Triangle){NEW(arena, int, size + 1), NEW(arena, int, entries), NEW(arena, double, entries),
                      NEW(arena, double, size)};
}

static void take_out_diagonal(const Triangle *triangle, int size)
{
    int kept = 0;
    for (int column = 0, i = 0; column < size; column++) {
        for (; i < triangle->start[column + 1]; i++) {
            if (triangle->row[i] == column) {
                triangle->pivot[column] = 1 / triangle->value[i];
                continue;
            }
            triangle->row[kept] = triangle->row[i];
            triangle->value[kept++] = triangle->value[i];
        }
        triangle->start[column + 1] = kept;
    }
}

BlockSolver *block_solver_new(Arena *arena, klu_symbolic *symbolic, klu_numeric *numeric, const int *grounded,
                              int grounded_count)
{
    int size = numeric->n, *row_order = NEW(arena, int, size);
    double *divisor = NEW(arena, double, size);
    Triangle lower = triangle_new(arena, size, numeric->lnz), upper = triangle_new(arena, size, numeric->unz);
    BlockSolver solver = {size,
                          lower,
                          upper,
                          NEW(arena, int, size),
                          NEW(arena, int, size),
                          grounded,
                          grounded_count,
                          NEW(arena, Lanes, size)};
    klu_common common;
    klu_defaults(&common);
    klu_extract(numeric, symbolic, lower.start, lower.row, lower.value, upper.start, upper.row, upper.value,
                NULL, NULL, NULL, row_order, solver.source, divisor, NULL, &common);
    /* The row scales go into L, so that the second pass gives the unknowns themselves. */
    for (int i = 0; i < lower.start[size]; i++)
        lower.value[i] *= divisor[lower.row[i]];
    for (int k = 0; k < size; k++)
        solver.place[row_order[k]] = k;
    take_out_diagonal(&lower, size);
    take_out_diagonal(&upper, size);
    return COPY(arena, &solver, 1);
}

static inline void substitute(const Triangle *triangle, int column, Lanes sum, Lanes *work)
{
    for (int i = triangle->start[column], end = triangle->start[column + 1]; i < end; i++) {
        const Lanes *known = &work[triangle->row[i]];
        double value = triangle->value[i];
        sum = (Lanes){sum.a - value * known->a, sum.b - value * known->b, sum.c - value * known->c,
                      sum.d - value * known->d};
    }
    double pivot = triangle->pivot[column];
    work[column] = (Lanes){pivot * sum.a, pivot * sum.b, pivot * sum.c, pivot * sum.d};
}

void block_solver_solve(const BlockSolver *solver, double *sides)
{
    ptrdiff_t n = solver->size;
    for (int side = 0; side < BLOCK_SIDES; side++)
        for (int i = 0; i < solver->grounded_count; i++)
            sides[side * n + solver->grounded[i]] = 0;
    for (int k = 0; k < n; k++) {
        const double *b = sides + solver->source[k];
        substitute(&solver->upper, k,
                   (Lanes){{b[0], b[n]}, {b[2 * n], b[3 * n]}, {b[4 * n], b[5 * n]}, {b[6 * n], b[7 * n]}},
                   solver->work);
    }
    for (int k = solver->size - 1; k >= 0; k--)
        substitute(&solver->lower, k, solver->work[k], solver->work);
}

const double *block_solver_solution(const BlockSolver *solver)
{
    return (const double *)solver->work;
}

int block_solver_place(const BlockSolver *solver, int unknown)
{
    return solver->place[unknown];
}
