/* A drill: what happens, what is to be achieved, and one way to achieve it. */
#pragma once

#include "backend/drills/condition.h"
#include "backend/formats/case_files.h"
#include "common/request.h"

/* A command that is given once: at its time, or when its condition first holds. */
typedef struct {
    int line;
    Instant time; /* NEVER if it has a condition */
    Condition condition;
    const char *when; /* the condition as it was written, or NULL */
    Request request;
} Cue;

typedef LIST(Cue) Cues;

typedef struct {
    const char *text, *rule; /* the second may be NULL */
    enum { OBJECTIVE_BY, OBJECTIVE_AT, OBJECTIVE_FROM, OBJECTIVE_ALWAYS, OBJECTIVE_NEVER } kind;
    Instant time; /* the drill's start for the last two */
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

/* Reads and checks it against its case, and gives the case its seed and settings. */
bool drill_read(Arena *arena, const File *file, Case *grid, Drill *drill, Error *error);

/* The files of the case that a drill names, with its changes and the drill itself. */
bool drill_files(Arena *arena, const char *name, CaseFiles *files, Notes *notes, Error *error);
