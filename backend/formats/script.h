/* A script: commands, each on a line that starts with its time, as in `14:57 notice issue eea1 --reason
 * heat`. */
#pragma once

#include "common/calendar.h"
#include "common/file.h"
#include "common/request.h"

typedef struct {
    int line;
    Instant time;
    Request request;
} ScriptStep;

/* In order of time. */
typedef LIST(ScriptStep) Script;

/* A line's words, without a comment or --yes, which a line that was copied from a shell may have. */
bool script_words(Arena *arena, const char *line, Words *words, Error *error);

/* Takes a time, which may be led by a date, off the front of the words. It must lie within `allowed`, its end
 * included. */
bool script_take_time(Arena *arena, Words *words, Window allowed, Instant *time, Error *error);

/* A time with no date is on the day of the line before, or for the first line on the first day of `span`. */
bool script_read(Arena *arena, const File *file, Window span, Script *script, Error *error);
