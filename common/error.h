/* Errors and notes. A function that can fail returns false or NULL and fills in an Error. */
#pragma once

#include <stdbool.h>

#include "common/arena.h"

/* The values are the programs' exit statuses. */
typedef enum { ERROR_NONE, ERROR_REFUSED, ERROR_USAGE, ERROR_UNREACHABLE } ErrorKind;

/* An Error is a plain value that nobody has to free, so its message has a fixed size. That is room for two
 * operands of the greatest length that a command can have, and as much again. */
enum { ERROR_BYTES = 8192 };

typedef struct {
    ErrorKind kind;
    char message[ERROR_BYTES]; /* holds no control characters */
} Error;

/* A message that is too long keeps its start and its end, which name the place and the cause, and says how
 * many bytes were left out between them. */
void error_set(Error *error, ErrorKind kind, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Puts "FILE:LINE: " before the message, or "FILE: " for line 0. */
void error_locate(Error *error, const char *file, int line);

/* The start of some text, for quoting in a message. It lasts to the end of the expression. */
typedef struct {
    char text[84];
} Excerpt;

/* Returns `text` whole if it has at most 80 bytes, and otherwise its start followed by "...". */
Excerpt error_excerpt(const char *text);

/* Prints the error to standard error and returns its exit status. */
int error_report(const Error *error, const char *program);

/* Each of these sets the error and is false, so that a caller can write `return FAIL(error, ...)`. */
#define FAIL_AS(error, kind, ...) (error_set(error, kind, __VA_ARGS__), false)
#define FAIL(error, ...) FAIL_AS(error, ERROR_REFUSED, __VA_ARGS__)
#define FAIL_AT(error, file, line, ...)                                                                      \
    (error_set(error, ERROR_REFUSED, __VA_ARGS__), FAILED_AT(error, file, line))
#define FAILED_AT(error, file, line) (error_locate(error, file, line), false)

/* Remarks for the user about a command that still succeeds. */
typedef struct {
    Arena *arena;
    Words lines;
} Notes;

void notes_add(Notes *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));
void notes_report(const Notes *notes, const char *program);
