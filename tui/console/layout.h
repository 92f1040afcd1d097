/* Lays the panes out on the screen and draws them. */
#pragma once

#include "tui/console/panes.h"

/* Draws the overview or the focused pane in `room`, and records where each table went, for the mouse. */
void layout_draw(Panes *panes, Canvas *canvas, Rect room, const Link *link);
