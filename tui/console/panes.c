#include "tui/console/panes.h"

#include <stdio.h>
#include <string.h>

#include "common/render.h"
#include "common/words.h"

/* A long table is fetched around the rows in sight, with a step to spare on either side. */
enum { FETCH_STEP = 10, WHEEL_ROWS = 3 };

void panes_open(Panes *panes)
{
    for (int v = 0; v < VIEW_COUNT; v++) {
        Pane *pane = &panes->panes[v];
        pane->view = views[v];
        for (int s = 0; s < MOST_SECTIONS && views[v]->sections[s]; s++) {
            pane->shelves[s].section = views[v]->sections[s];
            pane->count = views[v]->sections[s]->is_optional ? pane->count : s + 1;
        }
        panes->focus = views[v]->charted_column ? v : panes->focus;
    }
    panes->overview = true;
}

void panes_close(Panes *panes, Client *client)
{
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        feed_close(&pane->chart, client);
        for (int s = 0; s < MOST_SECTIONS; s++)
            feed_close(&pane->shelves[s].feed, client);
    }
}

Shelf *panes_shelf(Panes *panes)
{
    Pane *pane = &panes->panes[panes->focus];
    return &pane->shelves[panes_show_overview(panes) ? 0 : pane->focus];
}

Row shelf_row(const Shelf *shelf)
{
    return listing_row(&shelf->listing, &shelf->feed.reply.table);
}

const char *shelf_sort(const Shelf *shelf)
{
    return *shelf->sort ? shelf->sort : shelf->section->sort;
}

const char *panes_context(const Panes *panes)
{
    return panes_show_overview(panes) ? "overview" : panes->panes[panes->focus].view->name;
}

static const char *row_key(Arena *arena, const Shelf *shelf, Row row)
{
    return arena_text(arena,
                      render_cell(arena, row_cell(row, shelf->section->columns[0].name), COLUMN_INTEGER));
}

/* When rows change places, the cursor stays with its row, unless it is at the top. */
static void collect_shelf(Shelf *shelf, Client *client)
{
    if (shelf->feed.transfer.state != TRANSFER_DONE)
        return;
    Arena scratch = {0};
    const char *key = row_key(&scratch, shelf, shelf_row(shelf));
    const Table *table = &shelf->feed.reply.table;
    feed_collect(&shelf->feed, client);
    if (shelf->wanted_row && shelf->feed.loaded) {
        shelf->listing.selected = shelf->wanted_row;
        shelf->wanted_row = 0;
    }
    for (int r = 0; shelf->feed.refreshed && shelf->listing.selected > 0 && r < table->rows.count; r++)
        if (strcmp(row_key(&scratch, shelf, (Row){table, r}), key) == 0) {
            shelf->listing.selected = table->offset + r;
            break;
        }
    arena_free(&scratch);
}

void panes_collect(Panes *panes, Client *client)
{
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        feed_collect(&pane->chart, client);
        for (int s = 0; s < MOST_SECTIONS && pane->shelves[s].section; s++) {
            collect_shelf(&pane->shelves[s], client);
            if (!pane->shelves[s].section->is_optional || pane->shelves[s].feed.reply.table.rows.count)
                pane->count = max_int(pane->count, s + 1);
        }
    }
}

static const char *query_line(Arena *arena, const Shelf *shelf, Row followed, bool in_overview)
{
    const Section *section = shelf->section;
    const char *filter = text_trim(arena_text(arena, shelf->filter.text));
    Buffer line = {.arena = arena};
    buffer_printf(&line, "%s --offset %d --limit %d",
                  shelf->depth                             ? shelf->drills[shelf->depth - 1].query
                  : section->follow                        ? section->follow(arena, followed)
                  : in_overview && section->overview_query ? section->overview_query
                                                           : section->query,
                  max_int(0, shelf->listing.top / FETCH_STEP - 1) * FETCH_STEP,
                  3 * FETCH_STEP + shelf->box.height);
    if (shelf_sort(shelf))
        buffer_printf(&line, " --sort=%s", shelf_sort(shelf));
    if (*filter)
        buffer_printf(&line, " --filter=%s", word_quoted(arena, filter));
    return line.bytes;
}

void panes_refresh(Panes *panes, Link *link)
{
    Arena scratch = {0};
    for (Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        for (Shelf *shelf = pane->shelves; shelf < pane->shelves + MOST_SECTIONS && shelf->section; shelf++)
            if ((shelf < pane->shelves + pane->count
                     ? shelf->box.width
                     : pane == &panes->panes[panes->focus] && !panes_show_overview(panes)) &&
                (!shelf->section->follow ||
                 !cell_is_empty(row_cell(shelf_row(pane->shelves), pane->shelves->section->columns[0].name))))
                feed_want(&shelf->feed, &link->client,
                          query_line(&scratch, shelf, shelf_row(pane->shelves), panes_show_overview(panes)),
                          link->generation);
        const View *view = pane->view;
        const char *node =
            view->charted_column ? row_text(shelf_row(pane->shelves), view->charted_column) : NULL;
        if (pane->chart_shown && (!node || *node))
            feed_want(
                &pane->chart, &link->client,
                arena_printf(&scratch, "%s%s", view->chart_query, node ? word_quoted(&scratch, node) : ""),
                link->generation);
    }
    arena_free(&scratch);
}

bool panes_are_waiting(const Panes *panes)
{
    bool waiting = false;
    for (const Pane *pane = panes->panes; pane < panes->panes + VIEW_COUNT; pane++) {
        waiting |= pane->chart.transfer.state == TRANSFER_BUSY;
        for (int s = 0; s < pane->count; s++)
            waiting |= pane->shelves[s].feed.transfer.state == TRANSFER_BUSY;
    }
    return waiting;
}

void panes_move(Panes *panes, Action action)
{
    Pane *pane = &panes->panes[panes->focus];
    Shelf *shelf = panes_shelf(panes);
    int step = action == ACTION_NEXT || action == ACTION_RIGHT ? 1 : -1;
    bool cycles = action == ACTION_NEXT || action == ACTION_PREVIOUS;
    int count = panes_show_overview(panes) ? OVERVIEW_COUNT : VIEW_COUNT;
    if (cycles && !panes_show_overview(panes))
        pane->focus = (pane->focus + step + pane->count) % pane->count;
    else if (cycles || action == ACTION_LEFT || action == ACTION_RIGHT)
        panes->focus = (panes->focus + step + count) % count;
    else
        listing_move(action, shelf->listing.rect.height - 1, table_total(&shelf->feed.reply.table),
                     &shelf->listing.selected);
}

/* The rows that it had are of no use, and must not be opened while the new ones come. */
static void start_afresh(Shelf *shelf, int selected)
{
    shelf->filter = (Editor){0};
    shelf->listing = (Listing){0};
    shelf->wanted_row = selected;
    shelf->feed.reply.table = (Table){0};
    shelf->feed.loaded = false;
    shelf->feed.outdated = shelf->feed.transfer.state != TRANSFER_IDLE;
    shelf->feed.asked[0] = '\0';
}

bool shelf_drill(Shelf *shelf, const char *query)
{
    const char *own = shelf->section->query;
    if (!own || !text_starts(query, own) || query[strlen(own)] != ' ' || shelf->depth == DEEPEST_DRILL ||
        strlen(query) >= sizeof shelf->drills[0].query)
        return false;
    shelf->drills[shelf->depth].selected = shelf->listing.selected;
    memcpy(shelf->drills[shelf->depth++].query, query, strlen(query) + 1);
    start_afresh(shelf, 0);
    return true;
}

bool shelf_climb(Shelf *shelf)
{
    if (!shelf->depth)
        return false;
    start_afresh(shelf, shelf->drills[--shelf->depth].selected);
    return true;
}

static void set_sort(Shelf *shelf, bool descending, const char *column)
{
    char sort[sizeof shelf->sort];
    snprintf(sort, sizeof sort, "%s%s", descending ? "-" : "", column);
    memcpy(shelf->sort, sort, sizeof sort);
    shelf->listing.selected = 0;
}

/* Numbers start with the highest, and all else with the lowest. */
static void sort_by_column(Shelf *shelf, const char *column)
{
    const Table *table = &shelf->feed.reply.table;
    int place = table_column(table, column);
    set_sort(shelf, place >= 0 && column_is_numeric(table->columns[place].type), column);
}

static bool is_sorted_by(const char *sort, const char *column)
{
    return sort && text_same(sort + (*sort == '-'), column);
}

/* After the last column comes the section's own order again. */
static void sort_by_next(Shelf *shelf)
{
    const ViewColumn *columns = shelf->section->columns;
    const Table *table = &shelf->feed.reply.table;
    int next = 0;
    for (int c = 0; columns[c].name; c++)
        next = is_sorted_by(shelf->sort, columns[c].name) ? c + 1 : next;
    for (; columns[next].name; next++) {
        int place = table_column(table, columns[next].name);
        if (shelf->listing.headings[next].width && place >= 0 && table->columns[place].type != COLUMN_TREND &&
            !is_sorted_by(shelf->section->sort, columns[next].name))
            break;
    }
    sort_by_column(shelf, columns[next].name ? columns[next].name : "");
}

bool shelf_sort_by(Shelf *shelf, const char *column, Error *error)
{
    if (!column) {
        sort_by_next(shelf);
        return true;
    }
    Arena scratch = {0};
    Names names = {0};
    int found = 0;
    for (const ViewColumn *each = shelf->section->columns; each->name; each++)
        names_add(&names, &scratch, each->name);
    const char *name = column + (*column == '-');
    for (const ViewColumn *each = shelf->section->columns; each->name; each++)
        if (names_find(&names, name) < 0 && text_starts(each->title, name))
            name = each->name;
    bool known = names_require(&names, "column", name, &found, error);
    if (known)
        set_sort(shelf, *column == '-', shelf->section->columns[found].name);
    arena_free(&scratch);
    return known;
}

void shelf_reverse(Shelf *shelf)
{
    const char *sort = shelf_sort(shelf) ? shelf_sort(shelf) : shelf->section->columns[0].name;
    set_sort(shelf, *sort != '-', sort + (*sort == '-'));
}

/* Gives the focus to the table at a point, if there is one. */
static Shelf *focus_at(Panes *panes, int x, int y)
{
    for (int v = VIEW_COUNT - 1; v >= 0; v--)
        for (int s = panes->panes[v].count - 1; s >= 0; s--)
            if (rect_holds(panes->panes[v].shelves[s].box, x, y)) {
                panes->focus = v;
                panes->panes[v].focus = s;
                return &panes->panes[v].shelves[s];
            }
    return NULL;
}

void panes_click(Panes *panes, int x, int y)
{
    for (int v = 0; v < VIEW_COUNT; v++)
        if (rect_holds(panes->panes[v].tab, x, y)) {
            panes->focus = v;
            panes->overview = false;
            return;
        }
    Shelf *shelf = focus_at(panes, x, y);
    if (!shelf || !rect_holds(shelf->listing.rect, x, y))
        return;
    Listing *listing = &shelf->listing;
    int place = listing->top + y - listing->rect.y - 1;
    if (y > listing->rect.y && place < table_total(&shelf->feed.reply.table))
        listing->selected = place;
    for (int c = 0; shelf->section->columns[c].name; c++) {
        const char *column = shelf->section->columns[c].name;
        if (rect_holds(listing->headings[c], x, y) && is_sorted_by(shelf_sort(shelf), column))
            shelf_reverse(shelf);
        else if (rect_holds(listing->headings[c], x, y))
            sort_by_column(shelf, column);
    }
}

void panes_scroll(Panes *panes, int x, int y, int turn)
{
    Shelf *shelf = focus_at(panes, x, y);
    if (shelf)
        shelf->listing.selected = max_int(0, shelf->listing.selected + turn * WHEEL_ROWS);
}
