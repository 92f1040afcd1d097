/* Solves a block of right-hand sides at once with the factors that KLU made of a symmetric matrix.
 *
 * The factors of a power network have only a few entries in each column, so klu_solve spends its time on
 * finding them. Here each entry is found once and applied to a whole block in vector registers. That is
 * several times as fast for the thousands of solves of a contingency analysis. */
#pragma once

#include <suitesparse/klu.h>

#include "common/arena.h"

enum { BLOCK_SIDES = 8 };

typedef struct BlockSolver BlockSolver;

/* The matrix must have been factored as one block, without BTF. The right-hand sides count as zero in the
 * rows that `grounded` lists. */
BlockSolver *block_solver_new(Arena *arena, klu_symbolic *symbolic, klu_numeric *numeric, const int *grounded,
                              int grounded_count);

/* `sides` holds BLOCK_SIDES right-hand sides end to end, and is overwritten. */
void block_solver_solve(const BlockSolver *solver, double *sides);

/* Returns the last solution: the value of an unknown for a side is at [BLOCK_SIDES * place + side]. */
const double *block_solver_solution(const BlockSolver *solver);
int block_solver_place(const BlockSolver *solver, int unknown);
