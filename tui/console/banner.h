/* The banner: the two lines at the top of the screen, with the clock and the state of the system. */
#pragma once

#include "tui/console/link.h"
#include "tui/widgets/canvas.h"

enum { BANNER_LINES = 2 };

void banner_draw(Canvas *canvas, Rect rect, const Link *link);

/* Returns a sentence on the next shortfall that RTD or the day-ahead market expects, or NULL if there is
 * none. */
const char *banner_outlook(Arena *arena, Row status);
