/* The panes: what is selected in each, and the queries behind what is on screen. */
#pragma once

#include "tui/console/link.h"
#include "tui/widgets/editor.h"
#include "tui/widgets/listing.h"

enum { DEEPEST_DRILL = 5 };

/* One section of a pane. */
typedef struct {
    const Section *section;
    Listing listing;
    Feed feed;
    Editor filter;
    char sort[48];  /* empty for the section's own order */
    Rect box;       /* as last drawn; empty if it was not */
    int wanted_row; /* where the cursor goes once the rows have come */
    int depth;      /* how many rows have been opened, each in place of the table before */
    struct {
        char query[600];
        int selected; /* in the table before */
    } drills[DEEPEST_DRILL];
} Shelf;

typedef struct {
    const View *view;
    Shelf shelves[MOST_SECTIONS];
    int count, focus;
    Feed chart;
    bool chart_shown;
    Rect tab;
} Pane;

/* It must not move. */
typedef struct {
    Pane panes[VIEW_COUNT];
    int focus;
    bool overview;      /* was asked for */
    bool overview_fits; /* as last drawn */
} Panes;

void panes_open(Panes *panes);
void panes_close(Panes *panes, Client *client);

static inline bool panes_show_overview(const Panes *panes)
{
    return panes->overview && panes->overview_fits;
}

/* The table that has the cursor, and its selected row. */
Shelf *panes_shelf(Panes *panes);
Row shelf_row(const Shelf *shelf);
const char *shelf_sort(const Shelf *shelf);

/* The keymap context: "overview", or the pane's name. */
const char *panes_context(const Panes *panes);

/* Takes in replies. After drawing, asks for whatever is on screen and out of date. */
bool panes_are_waiting(const Panes *panes);
void panes_collect(Panes *panes, Client *client);
void panes_refresh(Panes *panes, Link *link);

/* Moving within and between panes. */
void panes_move(Panes *panes, Action action);
void panes_click(Panes *panes, int x, int y);
void panes_scroll(Panes *panes, int x, int y, int turn);

/* Shows a query in place of the shelf's table, if it is a narrower form of its own; and goes back from one.
 */
bool shelf_drill(Shelf *shelf, const char *query);
bool shelf_climb(Shelf *shelf);

/* `column` is a name, with '-' for highest first, or NULL for the next column on screen. */
bool shelf_sort_by(Shelf *shelf, const char *column, Error *error);
void shelf_reverse(Shelf *shelf);

/* layout.c */
void panes_draw(Panes *panes, Canvas *canvas, Rect room, const Link *link);
