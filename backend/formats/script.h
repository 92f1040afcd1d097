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

/* A time with no date is on the day of the line before, or for the first line on the first day of `span`. */
bool script_read(Arena *arena, const File *file, Window span, Script *script, Error *error);
