/* A drill: its events, its objectives, and a reference script that meets them. */
#pragma once

#include "backend/drills/condition.h"
#include "backend/formats/case_files.h"
#include "common/request.h"

/* A line of a drill's events or reference script. Its command is given once: at its time, or when its
 * condition first holds. */
typedef struct {
    int line;
    Instant time; /* NEVER if it has a condition */
    Condition condition;
    const char *when; /* the condition as it was written, or NULL */
    Request request;
} Cue;

typedef LIST(Cue) Cues;

typedef struct {
    const char *text, *rule; /* `rule` is a section of the tariff, or NULL */
    enum { OBJECTIVE_BY, OBJECTIVE_AT, OBJECTIVE_FROM, OBJECTIVE_ALWAYS, OBJECTIVE_NEVER } kind;
    Instant time; /* the drill's start for OBJECTIVE_ALWAYS and OBJECTIVE_NEVER */
    Condition condition;
} Objective;

typedef struct {
    const char *title;
    Words briefing; /* its paragraphs */
    Window span;
    double speed;
    Cues events, reference;
    LIST(Objective) objectives;
    ConditionScope scope;
} Drill;

/* Reads a drill and checks it against its case. The drill's seed and grid settings are set in the case. */
bool drill_read(Arena *arena, const File *file, Case *grid, Drill *drill, Error *error);

/* Finds a drill by name or path. Sets `files` to its case's files, with the drill's replacements and the
 * drill file itself. `without_ac` is as in a Source. */
bool drill_files(Arena *arena, const char *name, bool without_ac, CaseFiles *files, Notes *notes,
                 Error *error);
