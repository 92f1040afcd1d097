/* Walking the network: opening the Station and Diagram panes at a place, and going back the same way. */
#pragma once

#include "tui/console/panes.h"

/* A place that the user has left. */
typedef struct {
    int pane, table;
    bool overview;
    SavedText arguments, selected; /* of the Station or Diagram pane */
} Footstep;

enum { LONGEST_TRAIL = 64 };

/* The oldest first. A longer walk forgets its start. */
typedef struct {
    Footstep steps[LONGEST_TRAIL];
    int count;
} Trail;

void trail_clear(Trail *trail);

/* Opens the pane for a request of `station` or `diagram`, and returns true. Returns false for any other
 * command, and for a request with options that the panes do not take. */
bool walk_open(Trail *trail, Panes *panes, const Request *request);

/* Carries out an action that has a meaning of its own in those panes, and returns whether it was one. `error`
 * gets a message if the action could not be done. */
bool walk_act(Trail *trail, Panes *panes, Action action, Error *error);

/* Keeps the Station pane at the bus that it has found, so that it stays there when a line's flow turns round.
 */
void walk_settle(Panes *panes);
