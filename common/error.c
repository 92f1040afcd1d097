#include "common/error.h"

#include <stdio.h>

#include "common/text.h"

void error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_make_safe(error->message);
    error->kind = kind;
}

void error_locate(Error *error, const char *file, int line)
{
    Error cause = *error;
    if (line > 0)
        error_set(error, ERROR_REFUSED, "%s:%d: %s", file, line, cause.message);
    else
        error_set(error, ERROR_REFUSED, "%s: %s", file, cause.message);
}

int error_report(const Error *error, const char *program)
{
    fprintf(stderr, "%s: %s\n", program, error->message);
    return (int)error->kind;
}

void notes_add(Notes *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *line = arena_vprintf(notes->arena, format, arguments);
    va_end(arguments);
    PUSH(notes->arena, notes->lines, text_make_safe(line));
}

void notes_report(const Notes *notes, const char *program)
{
    EACH (const char *, line, notes->lines)
        fprintf(stderr, "%s: %s\n", program, *line);
}
