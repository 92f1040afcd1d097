/* A small hash table of recent replies. Each slot has its own lock, so that identical queries wait for one
 * answer instead of each computing it. */
#include "backend/api/reply_cache.h"

#include <string.h>
#include <time.h>

#include "common/calendar.h"

/* How long a reply is kept. One revision can last a minute of the clock, but some replies show seconds. */
#define FRESH_SECONDS 0.25

enum { LARGEST_KEPT = 256 * 1024 };

void reply_cache_open(ReplyCache *cache)
{
    for (int i = 0; i < COUNT(cache->slots); i++)
        cache->slots[i] = (ReplyCacheSlot){PTHREAD_MUTEX_INITIALIZER};
}

void reply_cache_close(ReplyCache *cache)
{
    for (int i = 0; i < COUNT(cache->slots); i++)
        arena_free(&cache->slots[i].arena);
}

static ReplyCacheSlot *slot_of(ReplyCache *cache, const char *key)
{
    size_t place = 0;
    while (*key)
        place = (place * 31 + (unsigned char)*key++) % COUNT(cache->slots);
    return &cache->slots[place];
}

/* Waits for the lock for at most FRESH_SECONDS. The wait is by the wall clock because ThreadSanitizer in
 * gcc 12 does not know pthread_mutex_clocklock. */
static bool lock_soon(pthread_mutex_t *lock)
{
    enum { SECOND_NANOSECONDS = 1000000000 };
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    long nanoseconds = now.tv_nsec + (long)(FRESH_SECONDS * SECOND_NANOSECONDS);
    struct timespec until = {now.tv_sec + nanoseconds / SECOND_NANOSECONDS, nanoseconds % SECOND_NANOSECONDS};
    return pthread_mutex_timedlock(lock, &until) == 0;
}

/* A slot that stays locked may be busy with a different, slow query, so after a short wait the cache is
 * bypassed. */
const char *reply_cache_get(ReplyCache *cache, Arena *arena, const char *key, int64_t revision,
                            const char *(*make)(void *context), void *context)
{
    ReplyCacheSlot *slot = slot_of(cache, key);
    if (!lock_soon(&slot->lock))
        return make(context);
    bool is_kept = slot->key && slot->revision >= revision && strcmp(slot->key, key) == 0 &&
                   stopwatch() < slot->made_at + FRESH_SECONDS;
    const char *text = is_kept ? arena_text(arena, slot->text) : make(context);
    if (!is_kept && text && strlen(text) <= LARGEST_KEPT) {
        arena_free(&slot->arena);
        slot->key = arena_text(&slot->arena, key);
        slot->text = arena_text(&slot->arena, text);
        slot->revision = revision;
        slot->made_at = stopwatch();
    }
    pthread_mutex_unlock(&slot->lock);
    return text;
}
