/* The plain assignments in a MATLAB case file: `mpc.NAME = value;`, where the value is a number, a matrix or
 * a cell array. No statement is run. */
#pragma once

#include "common/file.h"

typedef struct {
    int line;
    int first, count; /* of the matrix's tokens */
} MatrixRow;

typedef struct {
    const char *name; /* set by the caller */
    /* Also set by the caller: if the matrix cannot be read, it is left empty with a `fault`, and that is no
     * error. */
    bool is_optional;
    const char *path, *fault;
    int line; /* 0 if the file does not assign it */
    LIST(MatrixRow) rows;
    Words tokens; /* without their quotes */
} Matrix;

/* Fills in the named matrices. A statement that changes one of them other than by plain assignment is an
 * error, because skipping it would silently give a wrong case. */
bool matlab_read(Arena *arena, const File *file, Matrix *matrices, int count, Error *error);

/* Reads a cell as a number, which may be Inf, or a product or quotient such as 12/sqrt(3). Columns count from
 * 0. The caller adds the file and line to an error. */
bool matrix_number(const Matrix *matrix, const MatrixRow *row, int column, double *value, Error *error);
