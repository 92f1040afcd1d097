/* The tab bar, on the top line of an open pane. */
#pragma once

#include "tui/console/panes.h"

/* Returns a pane's title, after the key that opens it if it has one. `index` is its place in `views`. */
const char *tabs_label(Arena *arena, const Panes *panes, int index);

/* Draws the tabs that fit on `line`, and records where each went, for the mouse. */
void tabs_draw(Panes *panes, Canvas *canvas, Rect line);

/* Returns a title after its key, or the title alone if `key` is empty. */
const char *tabs_keyed(Arena *arena, const char *key, const char *title);
