/* The set of panes: which one has the focus, and which of their queries must be kept up to date. */
#pragma once

#include "tui/console/link.h"
#include "tui/console/pane_table.h"
#include "tui/input/keymap.h"
#include "views/list.h"

/* The state of one pane. Its View says what it shows. */
typedef struct {
    const View *view;
    PaneTable tables[MOST_TABLES];
    PaneTable brief; /* for the overview; its spec is NULL if that shows the first table */
    int count, focus;
    LiveQuery chart;
    bool chart_shown;
    Rect tab;
} Pane;

static inline PaneTable *pane_overview_table(Pane *pane)
{
    return pane->brief.spec ? &pane->brief : pane->tables;
}

/* Panes must stay at one address, because their queries do. */
typedef struct {
    Pane panes[VIEW_COUNT];
    int focus;
    bool overview;             /* the user asked for the overview */
    bool overview_fits;        /* as last drawn */
    const int *overview_order; /* the panes with a table in the overview, as last drawn */
    int overview_count;
    const char *open_keys[VIEW_COUNT + 1]; /* by view_numbered(); "" for a pane that has no key */
    const char *picker_key;
    Rect picker_tab; /* where the tab that opens the pane picker was last drawn */
    int lent_lines;  /* that a participant's message takes from the panes for now */
} Panes;

void panes_open(Panes *panes, const Keymap *keymap);
void panes_close(Panes *panes, Client *client);

static inline bool panes_show_overview(const Panes *panes)
{
    return panes->overview && panes->overview_fits;
}

/* Returns the table that has the cursor. */
PaneTable *panes_focused_table(Panes *panes);

/* Returns what a form can be filled from: the selected row and its subject. The caller names the field. */
Prefill panes_selection(Panes *panes, Arena *arena, Row status);

/* The same for another row of the focused table, such as one that is marked. */
Prefill panes_selection_of(Panes *panes, Arena *arena, Row row, Row status);

/* Returns the keymap context: "overview", or the name of the focused pane. */
const char *panes_context(const Panes *panes);

/* panes_collect takes in the replies that have arrived. panes_refresh, called after drawing, sends the query
 * of every table and chart that is on screen and out of date. */
bool panes_are_waiting(const Panes *panes);
void panes_collect(Panes *panes, Client *client);
void panes_refresh(Panes *panes, Link *link);

/* These move the cursor and the focus, within a pane and between panes. */
void panes_move(Panes *panes, Action action);
void panes_click(Panes *panes, int x, int y);
void panes_scroll(Panes *panes, int x, int y, int turn);
