/* Replies that have just been given. Many consoles ask the same at once when the revision rises, and one
 * answer serves them all. */
#pragma once

#include <pthread.h>
#include <stdint.h>

#include "common/arena.h"

typedef struct {
    pthread_mutex_t lock; /* held while its reply is worked out, so that the others wait for it */
    Arena arena;
    const char *key, *text;
    int64_t revision;
    double made_at; /* by the stopwatch */
} MemoSlot;

typedef struct {
    MemoSlot slots[61];
} Memo;

void memo_open(Memo *memo);
void memo_close(Memo *memo);

/* Gives a copy of the reply to `key` at this revision. If there is none, `make` is called, and what it
 * returns is kept unless NULL. */
const char *memo_reply(Memo *memo, Arena *arena, const char *key, int64_t revision,
                       const char *(*make)(void *context), void *context);
