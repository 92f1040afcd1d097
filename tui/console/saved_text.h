/* A string of any length that outlives the event that made it, and is replaced from time to time. */
#pragma once

#include "common/arena.h"

/* A zeroed SavedText is empty. */
typedef struct {
    Arena arena;
    const char *text;
} SavedText;

static inline const char *saved_text(const SavedText *saved)
{
    return saved->text ? saved->text : "";
}

static inline void saved_text_clear(SavedText *saved)
{
    arena_free(&saved->arena);
    saved->text = NULL;
}

/* Keeps a copy of `text`, which may point into the text that it replaces. */
static inline void saved_text_set(SavedText *saved, const char *text)
{
    Arena arena = {0};
    const char *copy = arena_text(&arena, text);
    saved_text_clear(saved);
    *saved = (SavedText){arena, copy};
}
