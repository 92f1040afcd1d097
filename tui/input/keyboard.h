/* Reads keys, clicks and pastes from the terminal without blocking. */
#pragma once

#include "tui/input/decoder.h"

typedef struct {
    Decoder decoder;
    double heard_at; /* when the last byte came, by stopwatch() */
} Keyboard;

/* Call this after curses has started, because it reads the terminal's terminfo entry. */
void keyboard_open(Keyboard *keyboard, Arena *arena);
void keyboard_close(Keyboard *keyboard);

/* Takes the next input, or returns false if none is waiting. */
bool keyboard_read(Keyboard *keyboard, Input *input);

/* Returns the seconds after which keyboard_read must be called even if no byte comes, or INFINITY. */
double keyboard_timeout(const Keyboard *keyboard);
