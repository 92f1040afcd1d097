/* The arena allocator. Small allocations share 32 kB blocks, and each large one has a block of its own. */
#include "common/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under the address sanitizer each allocation is a block of its own, so that an overrun is seen. */
#ifdef __SANITIZE_ADDRESS__
enum { BLOCK_BYTES = 0, ALIGNMENT = 1 };
#else
enum { BLOCK_BYTES = 32 * 1024, ALIGNMENT = alignof(max_align_t) };
#endif

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    size_t used, size;
    alignas(max_align_t) unsigned char bytes[];
} ArenaBlock;

static _Noreturn void out_of_memory(void)
{
    fputs("out of memory\n", stderr);
    abort();
}

/* A block that is shared is always zeroed. */
static void *take(Arena *arena, size_t count, size_t size, bool zeroed)
{
    if (size != 0 && count > SIZE_MAX / 2 / size)
        out_of_memory();
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    ArenaBlock *block = arena->blocks;
    if (!block || block->size - block->used < bytes) {
        size_t room = bytes > BLOCK_BYTES / 4 ? bytes : BLOCK_BYTES;
        block = zeroed || room > bytes ? calloc(1, sizeof *block + room) : malloc(sizeof *block + room);
        if (!block)
            out_of_memory();
        block->used = 0;
        block->size = room;
        /* A block that is full at once goes second, so that the open block stays first. */
        ArenaBlock **place = arena->blocks && room == bytes ? &arena->blocks->next : &arena->blocks;
        block->next = *place;
        *place = block;
    }
    block->used += bytes;
    return block->bytes + block->used - bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    return take(arena, count, size, true);
}

void *arena_reserve(Arena *arena, size_t count, size_t size)
{
    return take(arena, count, size, false);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_reserve(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void *arena_grow(Arena *arena, const void *items, int *capacity, size_t size)
{
    if (*capacity > INT_MAX / 2)
        out_of_memory();
    size_t old_bytes = (size_t)*capacity * size;
    *capacity = *capacity ? *capacity * 2 : 4;
    void *grown = arena_reserve(arena, (size_t)*capacity, size);
    return old_bytes ? memcpy(grown, items, old_bytes) : grown;
}

char *arena_slice(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1, 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_text(Arena *arena, const char *text)
{
    return arena_slice(arena, text, strlen(text));
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char *made = NULL;
    if (vasprintf(&made, format, arguments) < 0)
        out_of_memory();
    char *text = arena_text(arena, made);
    free(made);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(Arena *arena)
{
    while (arena->blocks) {
        ArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}
