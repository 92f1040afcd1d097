/* Keys, by the names that keymaps use: `a`, `C-x`, `M-<`, `Enter`, `PageDown`, `F1`. */
#pragma once

#include "common/error.h"

typedef struct {
    enum { INPUT_KEY, INPUT_CLICK, INPUT_WHEEL } kind;
    char name[24];
    char typed[5]; /* the character, if it is one that can be typed into text */
    int x, y;      /* of the mouse */
    int turn;      /* notches of the wheel; up is negative */
} Input;

/* The next input from the terminal. False if none is waiting. */
bool keys_read(Input *input);

/* The proper spelling of a key's name. */
const char *keys_spell(Arena *arena, const char *text, Error *error);
