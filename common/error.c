/* Formats errors and notes, and makes their text safe for a terminal. */
#include "common/error.h"

#include <stdio.h>
#include <string.h>

#include "common/text.h"

/* Moves `at` back to the start of the UTF-8 character that it is in. */
static size_t character_start(const char *text, size_t at)
{
    while (at > 0 && (text[at] & 0xC0) == 0x80)
        at--;
    return at;
}

static const char *leave_out_middle(Arena *arena, const char *message)
{
    enum { KEPT_BYTES = ERROR_BYTES / 2 - 64 }; /* at each end */
    size_t head = character_start(message, KEPT_BYTES),
           tail = character_start(message, strlen(message) - KEPT_BYTES);
    return arena_printf(arena, "%.*s [%zu bytes left out] %s", (int)head, message, tail - head,
                        message + tail);
}

void error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    Arena scratch = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *message = text_make_safe(arena_vprintf(&scratch, format, arguments));
    va_end(arguments);
    if (strlen(message) >= ERROR_BYTES)
        message = leave_out_middle(&scratch, message);
    memcpy(error->message, message, strlen(message) + 1);
    error->kind = kind;
    arena_free(&scratch);
}

Excerpt error_excerpt(const char *text)
{
    Excerpt excerpt;
    size_t most = sizeof excerpt.text - sizeof "...", length = strnlen(text, most + 1);
    bool is_cut = length > most;
    snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s",
             (int)(is_cut ? character_start(text, most) : length), text, is_cut ? "..." : "");
    return excerpt;
}

void error_locate(Error *error, const char *file, int line)
{
    if (line > 0)
        error_set(error, ERROR_REFUSED, "%s:%d: %s", file, line, error->message);
    else
        error_set(error, ERROR_REFUSED, "%s: %s", file, error->message);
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
