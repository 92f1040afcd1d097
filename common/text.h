/* Reads and builds UTF-8 text, and makes it safe for a terminal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <strings.h>

#include "common/arena.h"

enum { UTF8_INVALID = 0x110000 };

/* Decodes the character at *text and steps past it. A broken sequence gives UTF8_INVALID for one byte. */
uint32_t utf8_next(const char **text);

/* Writes up to four bytes and returns how many. */
int utf8_encode(uint32_t character, char *bytes);

/* Whether a character could steer a terminal, as control characters, direction overrides and broken bytes
 * can. */
bool character_is_unsafe(uint32_t character);
int character_width(uint32_t character);

bool text_is_safe(const char *text);

/* Turns tabs and line ends into spaces and other unsafe characters into '?', in place. Returns `text`. */
char *text_make_safe(char *text);

/* Returns how many terminal columns `text` takes. */
int text_width(const char *text);

/* Breaks text at spaces into lines of at most `width` cells. Later lines keep the first one's indent. */
Words text_wrap(Arena *arena, const char *text, int width);

/* Drops white space, including no-break spaces, from both ends, in place. Returns the new start. */
char *text_trim(char *text);

/* Returns a copy whose first letter is a capital, to start a sentence with. */
const char *text_capitalized(Arena *arena, const char *text);

/* These ignore the case of ASCII letters. */
static inline bool text_same(const char *a, const char *b)
{
    return (*a | 0x20) == (*b | 0x20) && strcasecmp(a, b) == 0;
}

bool text_starts(const char *text, const char *prefix);

bool text_ends(const char *text, const char *suffix);

/* Orders text as people do: "G9" comes before "G10". */
int text_compare(const char *a, const char *b);

/* Bytes that grow in an arena and always end in a NUL. Start one as `{.arena = arena}`. */
typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline void buffer_add_byte(Buffer *buffer, char byte)
{
    if (buffer->length + 1 >= buffer->capacity) {
        buffer_append(buffer, &byte, 1);
        return;
    }
    buffer->bytes[buffer->length++] = byte;
    buffer->bytes[buffer->length] = '\0';
}

/* Adds `text`, after `separator` unless the buffer is empty. */
void buffer_join(Buffer *buffer, const char *separator, const char *text);
const char *buffer_text(const Buffer *buffer);
