/* The two lines at the top: the clock, and the state of the system. */
#pragma once

#include "tui/console/link.h"
#include "tui/widgets/canvas.h"

enum { BANNER_LINES = 2 };

void banner_draw(Canvas *canvas, Rect rect, const Link *link);

/* What RTD sees coming, in a sentence, or NULL if all is well. */
const char *banner_outlook(Arena *arena, Row status);
