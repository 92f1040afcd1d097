/* The menu of drills that gridcon offers when it is started with no backend running. */
#pragma once

#include "common/error.h"

/* Whether someone is at a terminal, and nothing answers at the default socket. */
bool menu_is_wanted(Arena *arena);

/* Shows the menu, and returns the name of the drill that is chosen, or NULL. */
const char *menu_choose_drill(Arena *arena);
