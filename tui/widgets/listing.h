/* A table with a cursor. The table may hold only some rows of a longer list; places count within that list.
 */
#pragma once

#include "tui/input/actions.h"
#include "tui/widgets/canvas.h"

enum { MOST_LISTING_COLUMNS = 16 };

/* A zeroed one is at the top. */
typedef struct {
    int selected, top;
    int widths[MOST_LISTING_COLUMNS]; /* they only grow, so that columns keep still */
    /* As last drawn. */
    Rect rect;
    Rect headings[MOST_LISTING_COLUMNS]; /* empty for a column that was left out */
} Listing;

typedef struct {
    const Table *table;
    const Section *section;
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

/* Where a moving action leads from `place`, in a list of `total` that shows `page` at a time. False for any
 * other action. */
bool listing_move(Action action, int page, int total, int *place);

/* "18:30", or "08-15 18:30" on another day than `today`. */
const char *time_on_screen(Arena *arena, const char *time, const char *today);
