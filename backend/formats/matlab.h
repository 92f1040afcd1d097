/* The plain assignments in a MATLAB case file: `mpc.NAME = value;`, where the value is a number, a matrix or
 * a cell array. Nothing is evaluated. */
#pragma once

#include "common/file.h"

typedef struct {
    int line;
    int first, count; /* of the matrix's tokens */
} MatrixRow;

typedef struct {
    const char *name; /* set by the caller */
    const char *path;
    int line; /* 0 if the file does not assign it */
    LIST(MatrixRow) rows;
    Words tokens; /* without their quotes */
} Matrix;

/* Fills in the named matrices. A statement that changes one of them in any other way is an error, since to
 * skip it would give a wrong case without a word. */
bool matlab_read(Arena *arena, const File *file, Matrix *matrices, int count, Error *error);

/* Columns count from 0. Inf is a number. The error has no file or line. */
bool matrix_number(const Matrix *matrix, const MatrixRow *row, int column, double *value, Error *error);
