/* The boxes that panes and the overview are made of: a table or a chart in a border. Stacked boxes share
 * their borders, so cutting a box of n lines off a stack of h lines leaves h - n + 1. */
#pragma once

#include "tui/console/panes.h"

/* In lines, with the borders. */
enum { LEAST_BOX = 5, LEAST_CHART = 9 };

typedef struct {
    Panes *panes;
    Canvas *canvas;
    const char *today;
    bool stale;
    int top; /* the first line of the panes; a box that starts lower is joined to the one above */
} Painter;

/* Cuts a box off the top of a stack. */
Rect box_cut(Rect *stack, int height);

/* Returns the height of a box that shows every row of the table, kept between `least` and `most`. */
int box_wanted_height(const PaneTable *table, int least, int most);

Words box_summary_lines(const Painter *painter, const PaneTable *table, int width);

/* Draws a table in its box. Returns the free part of the box's top line, for the title. */
Rect box_draw_table(const Painter *painter, PaneTable *table, Rect box);

Rect box_write_title(const Painter *painter, Rect *line, const char *title, bool focused);

void box_draw_graph(const Painter *painter, const Pane *pane, const Graph *graph, Rect box);

/* Draws a pane's chart. Two graphs are stacked if the box is tall enough, and otherwise stand side by side.
 */
void box_draw_chart(const Painter *painter, Pane *pane, Rect box);
