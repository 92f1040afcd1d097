/* Builds the query of a pane's table from its scroll position, filter and sort, and keeps its cursor in
 * place. */
#include "tui/console/pane_table.h"

#include <string.h>

#include "common/render.h"
#include "common/words.h"

/* A long table is fetched around the rows in sight, with this many rows to spare on either side. */
enum { FETCH_STEP = 10 };

void pane_table_close(PaneTable *table, Client *client)
{
    live_query_close(&table->query, client);
    saved_text_clear(&table->sort);
    saved_text_clear(&table->arguments);
    saved_text_clear(&table->wanted_name);
    diagram_close(&table->diagram);
    marks_clear(&table->marks);
    for (int d = 0; d < DEEPEST_DRILL_DOWN; d++)
        saved_text_clear(&table->drill_downs[d].query);
}

Row pane_table_row(const PaneTable *table)
{
    return listing_row(&table->listing, &table->query.reply.table);
}

const char *pane_table_sort(const PaneTable *table)
{
    return *saved_text(&table->sort) ? saved_text(&table->sort) : table->spec->sort;
}

/* Returns text that identifies a row from one reply to the next. The first column is not always enough:
 * several alarms can be of one kind, and a line has a row for each contingency. */
static const char *row_key(Arena *arena, const PaneTable *table, Row row)
{
    const char *columns[] = {table->spec->has_no_headings ? "kind" : table->spec->columns[0].name,
                             "id",
                             "subject",
                             "after",
                             "contingency",
                             "element",
                             "direction",
                             "market",
                             "product",
                             "region",
                             "action",
                             "event",
                             "what",
                             "resource",
                             "sc"};
    Buffer key = {.arena = arena};
    for (int c = 0; c < COUNT(columns); c++)
        buffer_printf(&key, "%s\n", render_cell(arena, row_cell(row, columns[c]), COLUMN_INTEGER));
    return key.bytes;
}

/* With no name wanted, a diagram starts at the station of its worst line, unless it is centred on a bus. */
static void select_wanted(PaneTable *table)
{
    const Table *rows = &table->query.reply.table;
    const char *column = table->spec->columns[0].name, *name = saved_text(&table->wanted_name);
    for (Row row = {rows, 0}; table->spec->is_diagram && !*name && row.index < rows->rows.count; row.index++)
        if (row_is(row, "kind", "abnormal") && row_is((Row){rows, 0}, "kind", "backbone")) {
            column = "line";
            name = row_text(row, "line");
        }
    for (Row row = {rows, 0}; *name && row.index < rows->rows.count; row.index++)
        if (text_same(row_text(row, column), name)) {
            table->listing.selected = rows->offset + row.index;
            break;
        }
    saved_text_clear(&table->wanted_name);
}

static Words row_keys(Arena *arena, const PaneTable *table)
{
    Words keys = {0};
    for (Row row = {&table->query.reply.table}; row.index < row.table->rows.count; row.index++)
        PUSH(arena, keys, row_key(arena, table, row));
    return keys;
}

static void follow_marks(PaneTable *table, Arena *scratch)
{
    Words keys = row_keys(scratch, table);
    const Table *rows = &table->query.reply.table;
    bool is_whole =
        table->query.loaded && !rows->omitted && !strstr(saved_text(&table->query.asked), " --filter=");
    marks_follow(&table->marks, rows, &keys, is_whole);
    table->listing.marked = table->marks.by_row;
}

bool pane_table_mark(PaneTable *table)
{
    Row row = pane_table_row(table);
    if (table->spec->is_diagram || row.index < 0 || row.index >= row.table->rows.count)
        return false;
    Arena scratch = {0};
    Words keys = row_keys(&scratch, table);
    marks_toggle(&table->marks, row, &keys);
    marks_follow(&table->marks, row.table, &keys, false);
    table->listing.marked = table->marks.by_row;
    table->is_picked = true;
    listing_move(ACTION_DOWN, 1, table_total(row.table), &table->listing.selected);
    arena_free(&scratch);
    return true;
}

void pane_table_unmark(PaneTable *table)
{
    marks_clear(&table->marks);
    table->listing.marked = NULL;
}

void pane_table_collect(PaneTable *table, Client *client)
{
    if (table->query.transfer.state != TRANSFER_DONE)
        return;
    Arena scratch = {0};
    const char *key = row_key(&scratch, table, pane_table_row(table));
    const Table *rows = &table->query.reply.table;
    bool had_rows = table->query.loaded;
    live_query_collect(&table->query, client);
    if (!had_rows && table->query.loaded)
        select_wanted(table);
    else if (table->spec->is_diagram && table->spec->follow && !table->query.refreshed)
        table->listing.selected = 0;
    if (table->listing.marked)
        follow_marks(table, &scratch);
    if (table->wanted_row && table->query.loaded) {
        table->listing.selected = table->wanted_row;
        table->wanted_row = 0;
    }
    bool keeps_row = table->query.refreshed && (table->listing.selected > 0 || table->is_picked);
    bool has_moved = keeps_row && strcmp(row_key(&scratch, table, pane_table_row(table)), key) != 0;
    for (int r = 0; has_moved && r < rows->rows.count; r++)
        if (strcmp(row_key(&scratch, table, (Row){rows, r}), key) == 0) {
            table->listing.selected = rows->offset + r;
            break;
        }
    arena_free(&scratch);
}

const char *pane_table_query(Arena *arena, const PaneTable *table, Row parent, bool in_overview)
{
    const ViewTable *spec = table->spec;
    const char *filter = text_trim(arena_text(arena, table->filter.text));
    Buffer line = {.arena = arena};
    buffer_printf(&line, "%s %s",
                  table->depth   ? saved_text(&table->drill_downs[table->depth - 1].query)
                  : spec->follow ? spec->follow(arena, parent)
                  : in_overview && spec->overview_query ? spec->overview_query
                                                        : spec->query,
                  saved_text(&table->arguments));
    if (spec->is_diagram)
        return arena_printf(arena, "%s --stations %d", line.bytes,
                            diagram_stations_for(&table->diagram, table->box,
                                                 spec->follow || *saved_text(&table->arguments)));
    buffer_printf(&line, " --offset %d --limit %d",
                  max_int(0, table->listing.top / FETCH_STEP - 1) * FETCH_STEP,
                  3 * FETCH_STEP + table->box.height);
    if (pane_table_sort(table))
        buffer_printf(&line, " --sort=%s", pane_table_sort(table));
    if (*filter)
        buffer_printf(&line, " --filter=%s", word_quoted(arena, filter));
    return line.bytes;
}

/* Drops the rows of the previous query, so that no key acts on them while the new rows are fetched. */
static void forget_rows(PaneTable *table, int selected)
{
    marks_clear(&table->marks);
    table->filter = (Editor){0};
    table->listing = (Listing){0};
    table->wanted_row = selected;
    table->query.reply.table = (Table){0};
    table->query.loaded = false;
    table->query.outdated = table->query.transfer.state != TRANSFER_IDLE;
    saved_text_clear(&table->query.asked);
}

void pane_table_reset(PaneTable *table)
{
    Editor filter = table->filter;
    forget_rows(table, max_int(table->wanted_row, table->listing.selected));
    table->filter = filter;
}

bool pane_table_drill_down(PaneTable *table, const char *query)
{
    const char *own = table->spec->query;
    if (!own || !text_starts(query, own) || query[strlen(own)] != ' ' || table->depth == DEEPEST_DRILL_DOWN)
        return false;
    table->drill_downs[table->depth].selected = table->listing.selected;
    saved_text_set(&table->drill_downs[table->depth++].query, query);
    forget_rows(table, 0);
    return true;
}

void pane_table_aim(PaneTable *table, const char *arguments, const char *wanted)
{
    saved_text_set(&table->arguments, arguments);
    saved_text_set(&table->wanted_name, wanted);
    forget_rows(table, 0);
    table->query.reply.notes.lines = (Words){0};
    table->query.error.kind = ERROR_NONE;
}

bool pane_table_drill_up(PaneTable *table)
{
    if (!table->depth)
        return false;
    forget_rows(table, table->drill_downs[--table->depth].selected);
    return true;
}

static void set_sort(PaneTable *table, bool descending, const char *column)
{
    Arena scratch = {0};
    saved_text_set(&table->sort, arena_printf(&scratch, "%s%s", descending ? "-" : "", column));
    arena_free(&scratch);
    table->listing.selected = 0;
}

/* Sorts a column of numbers highest first, and any other column lowest first. */
static void sort_by_column(PaneTable *table, const char *column)
{
    const Table *rows = &table->query.reply.table;
    int place = table_column(rows, column);
    set_sort(table, place >= 0 && column_is_numeric(rows->columns[place].type), column);
}

static bool is_sorted_by(const char *sort, const char *column)
{
    return sort && text_same(sort + (*sort == '-'), column);
}

/* Sorts by the next column on screen. After the last column, the table's default order returns. */
static void sort_by_next(PaneTable *table)
{
    const ViewColumn *columns = table->spec->columns;
    const Table *rows = &table->query.reply.table;
    int next = 0;
    for (int c = 0; columns[c].name; c++)
        next = is_sorted_by(saved_text(&table->sort), columns[c].name) ? c + 1 : next;
    for (; columns[next].name; next++) {
        int place = table_column(rows, columns[next].name);
        if (table->listing.headings[next].width && place >= 0 && rows->columns[place].type != COLUMN_TREND &&
            !is_sorted_by(table->spec->sort, columns[next].name))
            break;
    }
    sort_by_column(table, columns[next].name ? columns[next].name : "");
}

bool pane_table_sort_by(PaneTable *table, const char *column, Error *error)
{
    if (!column) {
        sort_by_next(table);
        return true;
    }
    Arena scratch = {0};
    Names names = {0};
    int found = 0;
    for (const ViewColumn *each = table->spec->columns; each->name; each++)
        names_add(&names, &scratch, each->name);
    const char *name = column + (*column == '-');
    for (const ViewColumn *each = table->spec->columns; each->name; each++)
        if (names_find(&names, name) < 0 && text_starts(each->title, name))
            name = each->name;
    bool known = names_require(&names, "column", name, &found, error);
    if (known)
        set_sort(table, *column == '-', table->spec->columns[found].name);
    arena_free(&scratch);
    return known;
}

void pane_table_reverse(PaneTable *table)
{
    const char *sort = pane_table_sort(table) ? pane_table_sort(table) : table->spec->columns[0].name;
    set_sort(table, *sort != '-', sort + (*sort == '-'));
}

void pane_table_click(PaneTable *table, int x, int y)
{
    Listing *listing = &table->listing;
    int place = listing->top + y - listing->rect.y - 1;
    if (y > listing->rect.y && place < table_total(&table->query.reply.table)) {
        listing->selected = place;
        table->is_picked = true;
    }
    for (int c = 0; table->spec->columns[c].name && !table->spec->has_no_headings; c++) {
        const char *column = table->spec->columns[c].name;
        if (rect_holds(listing->headings[c], x, y) && is_sorted_by(pane_table_sort(table), column))
            pane_table_reverse(table);
        else if (rect_holds(listing->headings[c], x, y))
            sort_by_column(table, column);
    }
}
