/* A hash table of names that ignores letter case, and suggestions for a mistyped name by edit distance. */
#include "common/names.h"

#include <string.h>

#include "common/number.h"
#include "common/text.h"

enum { LONGEST_COMPARED = 48, MOST_LISTED = 14 };

static int fold(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : (unsigned char)c;
}

/* The slot that holds the name, or the empty one where it belongs. A slot is the name's number plus one. */
static int *slot_for(const Names *names, const char *name)
{
    unsigned hash = 2166136261U, mask = (unsigned)names->slot_count - 1;
    for (const char *c = name; *c; c++)
        hash = (hash ^ (unsigned)fold(*c)) * 16777619U;
    while (names->slots[hash & mask] && !text_same(names->list.items[names->slots[hash & mask] - 1], name))
        hash++;
    return &names->slots[hash & mask];
}

bool names_add(Names *names, Arena *arena, const char *name)
{
    if (2 * names->list.count >= names->slot_count) {
        names->slot_count = max_int(16, 4 * names->slot_count);
        names->slots = NEW(arena, int, names->slot_count);
        for (int i = 0; i < names->list.count; i++)
            *slot_for(names, names->list.items[i]) = i + 1;
    }
    int *slot = slot_for(names, name);
    if (*slot)
        return false;
    PUSH(arena, names->list, name);
    *slot = names->list.count;
    return true;
}

int names_find(const Names *names, const char *name)
{
    return names->slot_count ? *slot_for(names, name) - 1 : -1;
}

bool names_require(const Names *names, const char *noun, const char *name, int *number, Error *error)
{
    *number = names_find(names, name);
    if (*number < 0)
        names_unknown(noun, name, &names->list, error);
    return *number >= 0;
}

/* Edits that turn a into b, where swapping two neighbours is one edit. */
static int edit_distance(const char *a, const char *b)
{
    int rows = (int)strnlen(a, LONGEST_COMPARED), columns = (int)strnlen(b, LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            best = min_int(best, min_int(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) && fold(a[i - 2]) == fold(b[j - 1]))
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

const char *names_nearest(const char *name, const Words *candidates)
{
    int length = (int)strnlen(name, LONGEST_COMPARED), allowed = min_int((length + 2) / 3, length - 1);
    const char *nearest = NULL, *containing = NULL;
    EACH (const char *, candidate, *candidates) {
        int distance = edit_distance(name, *candidate);
        if (distance <= allowed) {
            nearest = *candidate;
            allowed = distance - 1;
        }
        if (!containing && length >= 3 && strcasestr(*candidate, name))
            containing = *candidate;
    }
    return nearest ? nearest : containing;
}

void names_unknown(const char *noun, const char *name, const Words *candidates, Error *error)
{
    Arena scratch = {0};
    Buffer hint = {.arena = &scratch};
    const char *nearest = names_nearest(name, candidates);
    if (nearest)
        buffer_printf(&hint, "; did you mean '%s'?", nearest);
    else if (candidates->count <= MOST_LISTED)
        for (int i = 0; i < candidates->count; i++)
            buffer_printf(&hint, "%s %s", i ? "," : "; choose from", candidates->items[i]);
    error_set(error, ERROR_REFUSED, "unknown %s '%s'%s", noun, error_excerpt(name).text, buffer_text(&hint));
    arena_free(&scratch);
}

static int fold_word(char c)
{
    return c == ' ' || c == '_' ? '-' : fold(c);
}

int choice_find(const Choice *choices, const char *word)
{
    for (int i = 0; choices[i].word; i++) {
        const char *a = choices[i].word, *b = word;
        while (*a && fold_word(*a) == fold_word(*b))
            a++, b++;
        if (!*a && !*b)
            return i;
    }
    return -1;
}

bool choice_require(const Choice *choices, const char *noun, const char *word, int *number, Error *error)
{
    *number = choice_find(choices, word);
    if (*number >= 0)
        return true;
    Arena scratch = {0};
    Words words = {0};
    for (const Choice *choice = choices; choice->word; choice++)
        PUSH(&scratch, words, choice->word);
    names_unknown(noun, word, &words, error);
    arena_free(&scratch);
    return false;
}
