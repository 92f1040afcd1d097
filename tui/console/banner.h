/* The banner: the two lines at the top of the screen, with the clock and the state of the system. */
#pragma once

#include "tui/console/link.h"
#include "tui/widgets/canvas.h"

enum { BANNER_LINES = 2 };

void banner_draw(Canvas *canvas, Rect rect, const Link *link);
