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

/* A script's steps, in order of time. */
typedef LIST(ScriptStep) Script;

/* Removes a time, with its date if it has one, from the front of `words`. The time must lie within `allowed`,
 * whose end is included. */
bool script_take_time(Arena *arena, Words *words, Window allowed, Instant *time, Error *error);

/* Reads a script. A time with no date is on the day of the line before, or on the first day of `span` for the
 * first line. */
bool script_read(Arena *arena, const File *file, Window span, Script *script, Error *error);
