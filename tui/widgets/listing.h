/* A table on screen, with a cursor. The Table may hold only a window of a longer result; row numbers here
 * count from the start of the whole result. */
#pragma once

#include "tui/input/actions.h"
#include "tui/widgets/canvas.h"
#include "views/times.h"

enum { MOST_LISTING_COLUMNS = 16 };

/* A zeroed Listing has its cursor on the first row. */
typedef struct {
    int selected, top;
    const bool *marked;               /* for each row that the Table holds; NULL if none is marked */
    int widths[MOST_LISTING_COLUMNS]; /* widths only grow, so that columns stay still as the table scrolls */
    /* Where the table and its headings were last drawn. */
    Rect rect;
    Rect headings[MOST_LISTING_COLUMNS]; /* empty for a column that was left out */
} Listing;

typedef struct {
    const Table *table;
    const ViewTable *spec;
    const char *sort;
    const char *today; /* RFC 3339; times on this day are shown without their date */
    bool focused;
} ListingContent;

static inline int table_total(const Table *table)
{
    return table->rows.count + table->omitted;
}

static inline Row listing_row(const Listing *listing, const Table *table)
{
    return (Row){table, listing->selected - table->offset};
}

void listing_draw(Listing *listing, Canvas *canvas, Rect rect, const ListingContent *content);

/* Applies a cursor action to `place`, in a list of `total` rows that shows `page` at a time. Returns false if
 * the action does not move a cursor. */
bool listing_move(Action action, int page, int total, int *place);
