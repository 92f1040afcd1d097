#include "backend/api/memo.h"

#include <string.h>

#include "common/calendar.h"

/* A revision lasts up to a minute of the clock, and some replies show seconds. */
#define FRESH_SECONDS 0.25

enum { LARGEST_KEPT = 256 * 1024 };

void memo_open(Memo *memo)
{
    for (int i = 0; i < COUNT(memo->slots); i++)
        memo->slots[i] = (MemoSlot){PTHREAD_MUTEX_INITIALIZER};
}

void memo_close(Memo *memo)
{
    for (int i = 0; i < COUNT(memo->slots); i++)
        arena_free(&memo->slots[i].arena);
}

static MemoSlot *slot_of(Memo *memo, const char *key)
{
    size_t place = 0;
    while (*key)
        place = (place * 31 + (unsigned char)*key++) % COUNT(memo->slots);
    return &memo->slots[place];
}

/* A slot that stays busy is working on something slow, which may be another query. */
const char *memo_reply(Memo *memo, Arena *arena, const char *key, int64_t revision,
                       const char *(*make)(void *context), void *context)
{
    MemoSlot *slot = slot_of(memo, key);
    double until = stopwatch() + FRESH_SECONDS;
    if (pthread_mutex_clocklock(
            &slot->lock, CLOCK_MONOTONIC,
            &(struct timespec){(time_t)until, (long)(1e9 * (until - (double)(time_t)until))}) != 0)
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
