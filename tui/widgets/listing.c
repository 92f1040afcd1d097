/* Fits the columns of a table to the screen, and draws the rows that are in sight. */
#include "tui/widgets/listing.h"

#include <string.h>

#include "common/render.h"

enum { GAP = 2, LEAST_STRETCH = 10, WIDEST_COLUMN = 40 };

/* Returns a trend as bars, keeping the newest values that fit in `width`. */
static const char *sparkline(Arena *arena, const char *digits, int width)
{
    static const char *const bars[] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    Buffer line = {.arena = arena};
    for (digits += max_int(0, (int)strlen(digits) - width); *digits; digits++)
        buffer_add(&line, *digits == ' ' ? " " : bars[(unsigned)(*digits - '0') % 8]);
    return buffer_text(&line);
}

static ColumnType type_of(const Table *table, const ViewColumn *column)
{
    int place = table_column(table, column->name);
    return place < 0 ? COLUMN_TEXT : table->columns[place].type;
}

static const char *cell_shown(Arena *arena, const ListingContent *content, const ViewColumn *column, Row row,
                              int width)
{
    ColumnType type = type_of(content->table, column);
    if (type == COLUMN_TIME)
        return time_on_screen(arena, row_text(row, column->name), content->today);
    if (type == COLUMN_TREND)
        return sparkline(arena, row_text(row, column->name), width);
    const char *text = render_cell(arena, row_cell(row, column->name), type);
    return column->spell ? column->spell(text) : text;
}

static const char *heading_of(Arena *arena, const ListingContent *content, const ViewColumn *column)
{
    const char *sort = content->sort ? content->sort : "";
    if (!text_same(sort + (*sort == '-'), column->name))
        return column->title;
    return arena_printf(arena, "%s%s", column->title, *sort == '-' ? "↓" : "↑");
}

static int measure(Listing *listing, Arena *arena, const ListingContent *content, int rows)
{
    const ViewColumn *columns = content->spec->columns;
    int count = 0;
    for (; count < MOST_LISTING_COLUMNS && columns[count].name; count++) {
        int width = listing->widths[count];
        for (int r = 0; r < rows; r++) {
            Row row = {content->table, listing->top + r - content->table->offset};
            width =
                max_int(width, text_width(cell_shown(arena, content, &columns[count], row, WIDEST_COLUMN)));
        }
        if (width || !columns[count].hides_if_empty)
            width = max_int(width, text_width(heading_of(arena, content, &columns[count])));
        listing->widths[count] = columns[count].stretches ? width : min_int(width, WIDEST_COLUMN);
    }
    return count;
}

/* Drops columns until the rest fit, then gives what room is left to the one that stretches. */
static void place_columns(Listing *listing, const ViewColumn *columns, int count, Rect line)
{
    int widths[MOST_LISTING_COLUMNS] = {0}, room = line.width + GAP;
    for (int c = 0; c < count; c++) {
        widths[c] = columns[c].stretches ? min_int(listing->widths[c], LEAST_STRETCH) : listing->widths[c];
        room -= widths[c] ? widths[c] + GAP : 0;
    }
    for (int order = MOST_LISTING_COLUMNS; room < 0 && order > 0; order--)
        for (int c = 0; c < count; c++)
            if (columns[c].drop_order == order && widths[c]) {
                room += widths[c] + GAP;
                widths[c] = 0;
            }
    memset(listing->headings, 0, sizeof listing->headings);
    for (int c = 0, x = line.x; c < count; c++) {
        if (widths[c] && columns[c].stretches)
            widths[c] = min_int(listing->widths[c], widths[c] + max_int(0, room));
        listing->headings[c] = (Rect){x, line.y, max_int(0, min_int(widths[c], line.x + line.width - x)), 1};
        x += widths[c] ? widths[c] + GAP : 0;
    }
}

static void write_aligned(const Canvas *canvas, Rect cell, ColumnType type, Style style, const char *text)
{
    if (column_is_numeric(type))
        canvas_write_right(canvas, &cell, style, text_width(text) <= cell.width ? text : "…");
    else
        canvas_write(canvas, &cell, style, text);
}

static void draw_row(const Listing *listing, Canvas *canvas, const ListingContent *content, int place,
                     Rect line)
{
    const ViewTable *spec = content->spec;
    Row row = {content->table, place - content->table->offset};
    Emphasis base = spec->row_emphasis ? spec->row_emphasis(row) : EMPHASIS_NONE;
    bool reversed = content->focused && place == listing->selected;
    /* A mark stands in the margin, so that marking a row moves no column. */
    if (listing->marked && row.index >= 0 && row.index < row.table->rows.count && listing->marked[row.index])
        canvas_write(canvas, &(Rect){line.x - 1, line.y, 1, 1}, STYLE(STRONG), "*");
    if (reversed)
        canvas_fill(canvas, line, (Style){.reversed = true}, " ");
    for (int c = 0; c < MOST_LISTING_COLUMNS && spec->columns[c].name; c++) {
        const ViewColumn *column = &spec->columns[c];
        Rect cell = {listing->headings[c].x, line.y, listing->headings[c].width, 1};
        Emphasis own =
            column->emphasis && base != EMPHASIS_QUIET ? column->emphasis(row, column->name) : EMPHASIS_NONE;
        Emphasis emphasis = own ? own : base == EMPHASIS_STRONG && c > 0 ? EMPHASIS_NONE : base;
        ColumnType type = type_of(content->table, column);
        /* A sparkline is never drawn in reverse video, where it would look upside down. */
        Style style = {reversed && emphasis == EMPHASIS_QUIET ? EMPHASIS_NONE : emphasis,
                       reversed && type != COLUMN_TREND};
        if (cell.width)
            write_aligned(canvas, cell, type, style,
                          cell_shown(&canvas->frame, content, column, row, cell.width));
    }
}

void listing_draw(Listing *listing, Canvas *canvas, Rect rect, const ListingContent *content)
{
    const ViewColumn *columns = content->spec->columns;
    int heading_lines = !content->spec->has_no_headings;
    int total = table_total(content->table), page = max_int(1, rect.height - heading_lines);
    /* `rect` always counts a line of headings, even where none is drawn. */
    listing->rect = (Rect){rect.x, rect.y + heading_lines - 1, rect.width, rect.height + 1 - heading_lines};
    listing->selected = max_int(0, min_int(listing->selected, total - 1));
    listing->top = max_int(listing->selected - page + 1, min_int(listing->top, listing->selected));
    listing->top = max_int(0, min_int(listing->top, total - page));
    if (total == 0 || rect.height <= heading_lines)
        return;
    if (!heading_lines)
        memset(listing->widths, 0,
               sizeof listing->widths); /* a small table gives back the room of rows that have gone */
    int rows = min_int(page, total - listing->top), count = measure(listing, &canvas->frame, content, rows);
    place_columns(listing, columns, count, rect_line(rect, 0));
    for (int c = 0; c < count && heading_lines; c++)
        write_aligned(canvas, listing->headings[c], type_of(content->table, &columns[c]), STYLE(QUIET),
                      heading_of(&canvas->frame, content, &columns[c]));
    for (int r = 0; r < rows; r++)
        draw_row(listing, canvas, content, listing->top + r, rect_line(rect, r + heading_lines));
}

bool listing_move(Action action, int page, int total, int *place)
{
    if (action == ACTION_UP || action == ACTION_DOWN)
        *place += action == ACTION_UP ? -1 : 1;
    else if (action == ACTION_PAGE_UP || action == ACTION_PAGE_DOWN)
        *place += max_int(1, page) * (action == ACTION_PAGE_UP ? -1 : 1);
    else if (action == ACTION_TOP || action == ACTION_BOTTOM)
        *place = action == ACTION_TOP ? 0 : total;
    else
        return false;
    *place = max_int(0, min_int(*place, total - 1));
    return true;
}
