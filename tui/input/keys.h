/* The names of keys, as keymaps write them: `a`, `C-x`, `M-<`, `Enter`, `C-Left`, `F1`. */
#pragma once

#include <stdint.h>

#include "common/error.h"

typedef struct {
    char text[24];
} KeyName;

/* The bits are those that xterm reports, less one. */
enum { MODIFIER_SHIFT = 1, MODIFIER_META = 2, MODIFIER_CONTROL = 4 };

/* Returns the name of the key that sends a character. The name is empty if the character has none. */
KeyName keys_of_character(uint32_t character);

/* Returns the name of a key with its modifiers, such as "M-C-Left". */
KeyName keys_modified(const char *key, int modifiers);

/* Returns whether a key without modifiers is an arrow, Home, End, PageUp or PageDown. */
bool keys_is_movement(const char *key);

/* Returns the proper spelling of a key's name in a keymap, or fails with a suggestion. */
const char *keys_spell(Arena *arena, const char *text, Error *error);
