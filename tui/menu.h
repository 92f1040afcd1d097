/* With no backend to show, the list of drills to choose from. */
#pragma once

#include "common/error.h"

/* Whether someone is at a terminal, and nothing answers at the default socket. */
bool menu_is_wanted(Arena *arena);

/* The drill's name, or NULL if none is chosen. */
const char *menu_choose_drill(Arena *arena);
