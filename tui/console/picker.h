/* The pane picker: a list of every pane, which narrows as the user types part of a name. */
#pragma once

#include "tui/console/panes.h"

/* A zeroed Picker lists every pane. */
typedef struct {
    Editor filter;
    int selected; /* among the panes that match */
    int top;      /* the first match that was last drawn */
    Rect rows;    /* where the matches were last drawn */
} Picker;

void picker_type(Picker *picker, const char *text);

/* Moves the cursor, or edits the filter. */
void picker_act(Picker *picker, Action action);

/* Selects the pane at a point of the screen. Returns false if there is none. */
bool picker_click(Picker *picker, int x, int y);

/* Returns the selected pane's number for view_numbered(), or -1 if no pane matches. */
int picker_choice(const Picker *picker);

void picker_draw(Picker *picker, Canvas *canvas, Rect room, const Panes *panes);
