/* Allocates memory. Everything comes from an arena, which its one owner frees all at once. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

/* A zeroed Arena is empty and ready for use. */
typedef struct {
    struct ArenaBlock *blocks;
} Arena;

/* Returns zeroed memory for `count` items. It never returns NULL: the process ends if memory runs out. */
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

/* Works as arena_alloc but does not zero the memory. It is for a large array that is written before it is
 * read. */
void *arena_reserve(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_text(Arena *arena, const char *text);
char *arena_slice(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Frees all that was allocated. The arena can be used again. */
void arena_free(Arena *arena);

#define NEW(arena, Type, count) ((Type *)arena_alloc(arena, (size_t)(count), sizeof(Type)))
#define RESERVE(arena, Type, count) ((Type *)arena_reserve(arena, (size_t)(count), sizeof(Type)))
#define COPY(arena, items, count) arena_copy(arena, items, (size_t)(count), sizeof *(items))
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A growing array. A zeroed one is empty. PUSH may move the items. */
#define LIST(Type)                                                                                           \
    struct {                                                                                                 \
        Type *items;                                                                                         \
        int count, capacity;                                                                                 \
    }

#define PUSH(arena, list, ...)                                                                               \
    do {                                                                                                     \
        if ((list).count == (list).capacity)                                                                 \
            (list).items = arena_grow(arena, (list).items, &(list).capacity, sizeof *(list).items);          \
        (list).items[(list).count] = (__VA_ARGS__);                                                          \
        (list).count++;                                                                                      \
    } while (0)

/* Gives a list a copy of its items, so that it no longer shares them. */
#define OWN(arena, list)                                                                                     \
    ((list).items = COPY(arena, (list).items, (list).count), (list).capacity = (list).count)

/* Loops with `item` pointing at each element in turn. */
#define EACH(Type, item, list)                                                                               \
    for (Type *item = (list).items; (list).count > 0 && item < (list).items + (list).count; item++)

/* Doubles the capacity of a full list. Only PUSH calls it. */
void *arena_grow(Arena *arena, const void *items, int *capacity, size_t size)
    __attribute__((returns_nonnull));

typedef LIST(const char *) Words;
