/* Builds the table that a command returns, reads its rows, and filters and sorts them. */
#include "common/table.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/text.h"

const Choice column_types[] = {
    [COLUMN_TEXT] = {"text", NULL},
    [COLUMN_INTEGER] = {"integer", NULL},
    [COLUMN_NUMBER] = {"number", NULL},
    [COLUMN_MW] = {"mw", NULL},
    [COLUMN_PRICE] = {"price", NULL},
    [COLUMN_TIME] = {"time", NULL},
    [COLUMN_PROSE] = {"prose", NULL},
    [COLUMN_TREND] = {"trend", NULL},
    {0},
};

Cell cell_time(Arena *arena, Instant time)
{
    return time == NEVER ? cell_empty() : (Cell){arena_text(arena, time_rfc3339(time).text), (double)time};
}

Cell cell_trend(Arena *arena, const double *values, int count, double least_span)
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
    }
    char *digits = NEW(arena, char, count + 1);
    double scale = 7 / fmax(high - low, least_span);
    for (int i = 0; i < count; i++)
        digits[i] = (char)(isnan(values[i]) ? ' ' : '0' + (int)((values[i] - low) * scale + 0.5));
    return cell_text(digits);
}

void table_start(Table *table, const Column *columns, int count)
{
    *table = (Table){.arena = table->arena, .columns = columns, .column_count = count};
}

void table_add(Table *table, const Cell *cells, int count)
{
    assert(count == table->column_count);
    PUSH(table->arena, table->rows, arena_copy(table->arena, cells, (size_t)count, sizeof *cells));
}

void table_widen(Table *table, const Column *columns, int count, const Cell *cells)
{
    size_t had = (size_t)table->column_count, more = (size_t)count;
    Column *wider = NEW(table->arena, Column, had + more);
    memcpy(mempcpy(wider, table->columns, had * sizeof *wider), columns, more * sizeof *wider);
    for (int r = 0; r < table->rows.count; r++, cells += count) {
        Cell *row = NEW(table->arena, Cell, had + more);
        memcpy(mempcpy(row, table->rows.items[r], had * sizeof *row), cells, more * sizeof *row);
        table->rows.items[r] = row;
    }
    table->columns = wider;
    table->column_count += count;
}

void table_of_one_row(Table *table, const NamedCell *cells, int count)
{
    Column *columns = NEW(table->arena, Column, count);
    Cell *row = NEW(table->arena, Cell, count);
    for (int c = 0; c < count; c++) {
        columns[c] = cells[c].column;
        row[c] = cells[c].cell;
    }
    table_start(table, columns, count);
    PUSH(table->arena, table->rows, row);
}

int table_column(const Table *table, const char *name)
{
    for (int i = 0; i < table->column_count; i++)
        if (text_same(table->columns[i].name, name))
            return i;
    return -1;
}

Cell row_cell(Row row, const char *column)
{
    int place = table_column(row.table, column);
    if (place < 0 || row.index < 0 || row.index >= row.table->rows.count)
        return cell_empty();
    return row.table->rows.items[row.index][place];
}

const char *row_text(Row row, const char *column)
{
    const char *text = row_cell(row, column).text;
    return text ? text : "";
}

double row_number(Row row, const char *column)
{
    return row_cell(row, column).number;
}

bool row_is(Row row, const char *column, const char *text)
{
    return strcmp(row_text(row, column), text) == 0;
}

static bool has_word(const Table *table, const Cell *cells, const char *word)
{
    for (int i = 0; i < table->column_count; i++) {
        ColumnType type = table->columns[i].type;
        if (type == COLUMN_TEXT && cells[i].text && strcasestr(cells[i].text, word))
            return true;
        if (type == COLUMN_INTEGER && !cell_is_empty(cells[i]) &&
            strstr(number_plain(cells[i].number, 0, 0).text, word))
            return true;
    }
    return false;
}

static void filter_rows(Table *table, const char *filter)
{
    char *rest = arena_text(table->arena, filter);
    for (const char *word; (word = strsep(&rest, " "));) {
        int kept = 0;
        for (int i = 0; i < table->rows.count; i++)
            if (!*word || has_word(table, table->rows.items[i], word))
                table->rows.items[kept++] = table->rows.items[i];
        table->rows.count = kept;
    }
}

typedef struct {
    const Cell *row;
    Cell key;
    int place;
} SortEntry;

static int compare_entries(const void *left, const void *right, void *direction)
{
    const SortEntry *a = left, *b = right;
    int order = cell_is_empty(a->key) - cell_is_empty(b->key);
    if (order == 0 && a->key.text && isnan(a->key.number))
        order = text_compare(a->key.text, b->key.text) * *(int *)direction;
    else if (order == 0)
        order = number_compare(a->key.number, b->key.number) * *(int *)direction;
    return order ? order : a->place - b->place;
}

static bool sort_rows(Table *table, const char *sort, Error *error)
{
    int direction = sort[0] == '-' ? -1 : 1, column = 0;
    Names columns = {0};
    for (int i = 0; i < table->column_count; i++)
        names_add(&columns, table->arena, table->columns[i].name);
    if (!names_require(&columns, "column", sort + (direction < 0), &column, error))
        return false;
    SortEntry *entries = NEW(table->arena, SortEntry, table->rows.count);
    for (int i = 0; i < table->rows.count; i++)
        entries[i] = (SortEntry){table->rows.items[i], table->rows.items[i][column], i};
    qsort_r(entries, (size_t)table->rows.count, sizeof *entries, compare_entries, &direction);
    for (int i = 0; i < table->rows.count; i++)
        table->rows.items[i] = entries[i].row;
    return true;
}

bool table_select(Table *table, Selection selection, Error *error)
{
    if (table->is_cut)
        return true;
    if (selection.filter)
        filter_rows(table, selection.filter);
    if (selection.sort && !sort_rows(table, selection.sort, error))
        return false;
    int total = table->rows.count;
    table->offset = min_int(selection.offset, total);
    table->rows.count = min_int(total - table->offset, selection.limit ? selection.limit : total);
    for (int i = 0; i < table->rows.count; i++)
        table->rows.items[i] = table->rows.items[i + table->offset];
    table->omitted = total - table->rows.count;
    return true;
}
