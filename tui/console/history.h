/* Keeps the commands typed at the prompt from one run of the console to the next. */
#pragma once

#include "common/arena.h"

typedef struct {
    Arena *arena;
    const char *folder; /* NULL if the user has no state folder */
    Words lines;        /* oldest first */
} History;

/* The history is only a convenience, so a file that cannot be read or written is no error. */
History history_load(Arena *arena);
void history_add(History *history, const char *line);
