/* A cache of the replies that have just been given. When the revision rises, many consoles send the same
 * query at once, and one answer serves them all. */
#pragma once

#include <pthread.h>
#include <stdint.h>

#include "common/arena.h"

typedef struct {
    pthread_mutex_t lock; /* held while the reply is computed, so that other requests wait for it */
    Arena arena;
    const char *key, *text;
    int64_t revision;
    double made_at; /* by the stopwatch */
} ReplyCacheSlot;

typedef struct {
    ReplyCacheSlot slots[61];
} ReplyCache;

void reply_cache_open(ReplyCache *cache);
void reply_cache_close(ReplyCache *cache);

/* Returns a copy of the cached reply to `key` at this revision. If there is none, calls `make` and returns
 * its result, which is cached unless it is NULL or too large. */
const char *reply_cache_get(ReplyCache *cache, Arena *arena, const char *key, int64_t revision,
                            const char *(*make)(void *context), void *context);
