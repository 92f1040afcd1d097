/* One table of a pane: its rows, its cursor, its filter and sort, and the drill-down that the user has made.
 */
#pragma once

#include "tui/console/live_query.h"
#include "tui/console/marks.h"
#include "tui/widgets/diagram.h"
#include "tui/widgets/editor.h"
#include "tui/widgets/listing.h"

enum { DEEPEST_DRILL_DOWN = 5 };

typedef struct {
    const ViewTable *spec;
    Listing listing;
    Diagram diagram; /* if the table is drawn as one; the listing still has the cursor */
    LiveQuery query;
    SavedText arguments;   /* added to the query, such as the bus of the Station pane */
    SavedText wanted_name; /* the cursor goes to the row with this in its first column, once the rows have
                              arrived */
    Editor filter;
    Marks marks;
    SavedText sort; /* the column that the user chose; empty for the order that `spec` gives */
    Rect box;       /* where the table was last drawn; empty if it is off screen */
    bool is_picked; /* the user has moved the cursor in this table */
    int wanted_row; /* where the cursor goes once the rows have arrived */
    int depth;      /* how many of `drill_downs` are in use */
    struct {
        SavedText query;
        int selected; /* the row of the table above from which this one was opened */
    } drill_downs[DEEPEST_DRILL_DOWN];
} PaneTable;

void pane_table_close(PaneTable *table, Client *client);

/* Returns the selected row, which reads as empty if the table has none. */
Row pane_table_row(const PaneTable *table);

/* Returns the column that the table is sorted by, led by '-' for highest first, or NULL. */
const char *pane_table_sort(const PaneTable *table);

/* Returns the command line that fetches the rows in sight. `parent` is the selected row of the pane's first
 * table. */
const char *pane_table_query(Arena *arena, const PaneTable *table, Row parent, bool in_overview);

/* Takes in a reply that has arrived. If rows have changed places, the cursor stays with its row, unless it is
 * on the top row and the user has not moved it there. */
void pane_table_collect(PaneTable *table, Client *client);

/* Marks the selected row, or takes its mark off, and moves the cursor down. Returns false if there is no row.
 */
bool pane_table_mark(PaneTable *table);
void pane_table_unmark(PaneTable *table);

/* Drops the rows and the marks, and keeps the cursor's place, the filter and the sort. */
void pane_table_reset(PaneTable *table);

/* Shows `query` in place of the table, if it is the table's own query with more arguments. Returns whether it
 * is. */
bool pane_table_drill_down(PaneTable *table, const char *query);

/* Gives the query other arguments, and puts the cursor on the row named `wanted`, if there is one. */
void pane_table_aim(PaneTable *table, const char *arguments, const char *wanted);

/* Goes back one drill-down. Returns false if there is none. */
bool pane_table_drill_up(PaneTable *table);

/* Sorts by `column`, which is led by '-' for highest first, or by the next column on screen if it is NULL. */
bool pane_table_sort_by(PaneTable *table, const char *column, Error *error);
void pane_table_reverse(PaneTable *table);

/* Selects the row at a point of the screen, or sorts by the heading there. */
void pane_table_click(PaneTable *table, int x, int y);
