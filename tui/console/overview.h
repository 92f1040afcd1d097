/* The overview: what is wrong now, what goes wrong next, and what must be done by when. The five panes of the
 * mission follow as far as there is room. */
#pragma once

#include "tui/console/boxes.h"

bool overview_fits(Rect room);

/* Draws it, and records in the panes which of them it shows, in the order that Tab goes through them. */
void overview_draw(const Painter *painter, Rect room, Row status);
