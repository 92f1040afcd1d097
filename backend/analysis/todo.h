/* The to-do list: everything that has a clock on it, with the command for it. */
#pragma once

#include "backend/analysis/situation.h"

typedef enum {
    TASK_OVERLOAD,
    TASK_APPROVAL,
    TASK_READ_BACK,
    TASK_NOTICE,
    TASK_START,
    TASK_SHORTFALL,
    TASK_RECOVERY,
    TASK_ROTATION,
    TASK_RESTORE,
    TASK_ENDING
} TaskKind;
extern const Choice task_kinds[];

typedef struct {
    TaskKind kind;
    const char *subject; /* a line, a resource or an area, or NULL */
    Instant due;
    const char *what;
    const char *command; /* a whole command line, or NULL */
    int place;           /* in the order in which the tasks were found, which breaks ties */
} Task;

typedef LIST(Task) Tasks;

/* Returns the tasks, the soonest first. Those that are due already go by kind, in the order above. */
Tasks todo_list(Arena *arena, const Situation *situation);
