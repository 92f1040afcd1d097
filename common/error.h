/* Errors and notes. A function that can fail returns false or NULL and fills in an Error. */
#pragma once

#include <stdbool.h>

#include "common/arena.h"

/* The values are the programs' exit statuses. */
typedef enum { ERROR_NONE, ERROR_REFUSED, ERROR_USAGE, ERROR_UNREACHABLE } ErrorKind;

typedef struct {
    ErrorKind kind;
    char message[1024]; /* holds no control characters */
} Error;

void error_set(Error *error, ErrorKind kind, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Puts "FILE:LINE: " before the message, or "FILE: " for line 0. */
void error_locate(Error *error, const char *file, int line);

/* Prints the error to standard error and returns its exit status. */
int error_report(const Error *error, const char *program);

/* Each is false, so that a caller can write `return FAIL(error, ...)`. */
#define FAIL_AS(error, kind, ...) (error_set(error, kind, __VA_ARGS__), false)
#define FAIL(error, ...) FAIL_AS(error, ERROR_REFUSED, __VA_ARGS__)
#define FAIL_AT(error, file, line, ...)                                                                      \
    (error_set(error, ERROR_REFUSED, __VA_ARGS__), FAILED_AT(error, file, line))
#define FAILED_AT(error, file, line) (error_locate(error, file, line), false)

/* Remarks for the user that stop nothing. */
typedef struct {
    Arena *arena;
    Words lines;
} Notes;

void notes_add(Notes *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));
void notes_report(const Notes *notes, const char *program);
