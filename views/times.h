/* Times as the screen shows them. */
#pragma once

#include "common/arena.h"

/* Returns an RFC 3339 time as "18:30", or as "08-15 18:30" if it is not on the day of `today`. */
const char *time_on_screen(Arena *arena, const char *time, const char *today);
