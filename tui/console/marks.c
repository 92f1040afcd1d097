/* Keeps a copy of each marked row, and finds the marked rows in each new reply. */
#include "tui/console/marks.h"

#include <string.h>

static Mark mark_of(Arena *arena, const char *key, Row row)
{
    int count = row.table->column_count;
    Column *columns = COPY(arena, row.table->columns, count);
    Cell *cells = COPY(arena, row.table->rows.items[row.index], count);
    Table copy = {.columns = columns, .column_count = count};
    for (int c = 0; c < count; c++) {
        columns[c].name = arena_text(arena, columns[c].name);
        cells[c].text = cells[c].text ? arena_text(arena, cells[c].text) : NULL;
    }
    PUSH(arena, copy.rows, cells);
    return (Mark){arena_text(arena, key), copy};
}

void marks_toggle(Marks *marks, Row row, const Words *keys)
{
    const char *key = keys->items[row.index];
    int kept = 0;
    EACH (const Mark, mark, marks->list)
        if (strcmp(mark->key, key) != 0)
            marks->list.items[kept++] = *mark;
    bool was_marked = kept < marks->list.count;
    marks->list.count = kept;
    if (!was_marked)
        PUSH(&marks->arena, marks->list, mark_of(&marks->arena, key, row));
}

void marks_follow(Marks *marks, const Table *table, const Words *keys, bool is_whole)
{
    Marks next = {0};
    bool *by_row = NEW(&next.arena, bool, table->rows.count);
    EACH (const Mark, mark, marks->list) {
        int r = 0;
        while (r < keys->count && strcmp(keys->items[r], mark->key) != 0)
            r++;
        bool is_found = r < keys->count;
        if (is_found)
            by_row[r] = true;
        if (is_found || !is_whole)
            PUSH(&next.arena, next.list,
                 mark_of(&next.arena, mark->key, is_found ? (Row){table, r} : (Row){&mark->row, 0}));
    }
    next.by_row = by_row;
    marks_clear(marks);
    *marks = next;
}

void marks_clear(Marks *marks)
{
    arena_free(&marks->arena);
    *marks = (Marks){0};
}
