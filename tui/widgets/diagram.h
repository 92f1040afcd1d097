/* A one-line diagram with a selected station. Stations are numbered as their rows are. */
#pragma once

#include "common/oneline/oneline.h"
#include "common/wire.h"
#include "tui/input/actions.h"
#include "tui/widgets/canvas.h"

/* A zeroed one has no layout yet. The layout is kept until the stations, the links or the room change. */
typedef struct {
    Arena arena;
    Oneline layout;
    Spot
        origin; /* where the picture's first cell was last drawn; it is off screen once the picture scrolls */
    int lent_lines; /* that its box has given up for a while, such as to a participant's message */
} Diagram;

void diagram_close(Diagram *diagram);

/* Returns how many stations a box shows well. */
int diagram_stations_for(const Diagram *diagram, Rect box, bool is_pocket);

/* Draws the picture in a box that is already drawn: with the abnormal lines above it, and the selected
 * station and the legend below it. `selected` is kept among the stations. */
void diagram_draw(Diagram *diagram, Canvas *canvas, Rect box, const Reply *reply, int *selected,
                  bool focused);

/* Moves the selection by an arrow, or to the first or last station. Returns false for any other action. */
bool diagram_move(const Diagram *diagram, Action action, int *selected);

/* Selects the station at a point of the screen, if there is one. */
void diagram_click(const Diagram *diagram, int x, int y, int *selected);
