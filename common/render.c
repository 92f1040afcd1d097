/* Writes a table as aligned text, CSV or JSON. */
#include "common/render.h"

#include <cjson/cJSON.h>
#include <csv.h>
#include <string.h>

enum { PUBLISHED_DECIMALS = 4, PROSE_WIDTH = 70 };

bool column_is_numeric(ColumnType type)
{
    return type != COLUMN_TEXT && type != COLUMN_TIME && type != COLUMN_TREND && type != COLUMN_PROSE;
}

static int shown_decimals(ColumnType type)
{
    return type == COLUMN_PRICE ? 2 : type == COLUMN_MW;
}

static Label plain_number(Cell cell, ColumnType type, int decimals)
{
    return number_plain(cell.number, shown_decimals(type), decimals ? decimals : PUBLISHED_DECIMALS);
}

const char *render_cell(Arena *arena, Cell cell, ColumnType type)
{
    if (cell_is_empty(cell))
        return "";
    if (type == COLUMN_TIME && strlen(cell.text) >= strlen("2026-08-14T18:30"))
        return arena_printf(arena, "%.10s %.5s", cell.text, cell.text + strlen("2026-08-14T"));
    if (cell.text)
        return cell.text;
    if (type == COLUMN_MW || type == COLUMN_PRICE)
        return arena_text(arena, number_grouped(cell.number, shown_decimals(type)).text);
    return arena_text(arena, plain_number(cell, type, 0).text);
}

static void add_text_line(const Table *table, const char *const *texts, const int *widths, Buffer *out)
{
    int owed = 0; /* spaces are written only before more text, so that no line ends in them */
    for (int c = 0; c < table->column_count && table->columns[c].type != COLUMN_PROSE; c++) {
        int padding = widths[c] - text_width(texts[c]);
        bool right = column_is_numeric(table->columns[c].type);
        owed += right ? padding : 0;
        for (; *texts[c] && owed > 0; owed--)
            buffer_add(out, " ");
        buffer_add(out, texts[c]);
        owed += 2 + (right ? 0 : padding);
    }
    buffer_add(out, "\n");
}

static void add_prose(const Table *table, int row, Buffer *out)
{
    int last = table->column_count - 1;
    const char *text =
        last >= 0 && table->columns[last].type == COLUMN_PROSE ? table->rows.items[row][last].text : NULL;
    Words lines = text ? text_wrap(out->arena, text, PROSE_WIDTH) : (Words){0};
    EACH (const char *, line, lines)
        buffer_printf(out, "    %s\n", *line);
}

static const char *offset_of(const char *time)
{
    return time + strnlen(time, strlen("2026-08-14T18:30:00"));
}

/* Across a change of the clocks, local times alone can be ambiguous. */
static bool has_two_offsets(const Table *table, int column)
{
    const char *first = NULL;
    for (int r = 0; r < table->rows.count && table->columns[column].type == COLUMN_TIME; r++) {
        const char *time = table->rows.items[r][column].text;
        if (time && first && strcmp(offset_of(time), offset_of(first)) != 0)
            return true;
        first = first ? first : time;
    }
    return false;
}

void render_text(const Table *table, Buffer *out)
{
    Arena scratch = {0};
    int columns = table->column_count, *widths = NEW(&scratch, int, columns);
    const char ***lines = NEW(&scratch, const char **, table->rows.count + 1);
    for (int r = 0; r <= table->rows.count; r++)
        lines[r] = NEW(&scratch, const char *, columns);
    for (int c = 0; c < columns; c++) {
        bool with_offset = has_two_offsets(table, c);
        for (int r = 0; r <= table->rows.count; r++) {
            Cell cell = r ? table->rows.items[r - 1][c] : cell_text(table->columns[c].name);
            lines[r][c] = render_cell(&scratch, cell, r ? table->columns[c].type : COLUMN_TEXT);
            if (r && with_offset && cell.text)
                lines[r][c] = arena_printf(&scratch, "%s %s", lines[r][c], offset_of(cell.text));
            widths[c] = max_int(widths[c], text_width(lines[r][c]));
        }
    }
    for (int r = 0; r <= table->rows.count; r++) {
        add_text_line(table, lines[r], widths, out);
        if (r > 0)
            add_prose(table, r - 1, out);
    }
    arena_free(&scratch);
}

void render_fields(const Table *table, Buffer *out)
{
    int width = 0;
    for (int c = 0; c < table->column_count; c++)
        width = max_int(width, text_width(table->columns[c].name));
    for (int c = 0; c < table->column_count && table->rows.count; c++) {
        const char *text = render_cell(out->arena, table->rows.items[0][c], table->columns[c].type);
        if (*text)
            buffer_printf(out, "%-*s  %s\n", width, table->columns[c].name, text);
    }
}

const char *render_brief(Arena *arena, const Table *table)
{
    static const Choice dull[] = {{"user"},  {"progress"},  {"read_back"}, {"conformance"}, {"dispatch_mw"},
                                  {"scope"}, {"output_mw"}, {"acked"},     {"recipients"},  {0}};
    Buffer line = {.arena = arena};
    const char *day = "";
    bool has_order = table_column(table, "order") >= 0;
    for (int c = 0; c < table->column_count && table->rows.count; c++) {
        const char *name = table->columns[c].name,
                   *text = render_cell(arena, table->rows.items[0][c], table->columns[c].type);
        if (*text && table->columns[c].type == COLUMN_TIME && *day && text_starts(text, day))
            text += strlen(day);
        else if (*text && table->columns[c].type == COLUMN_TIME)
            day = arena_slice(arena, text, strnlen(text, strlen("2026-08-14 ")));
        if (*text && table->columns[c].type != COLUMN_PROSE && choice_find(dull, name) < 0 &&
            !text_same(text, "active") &&
            !(has_order && (text_same(name, "min_mw") || text_same(name, "max_mw"))))
            buffer_join(&line, ", ", arena_printf(arena, "%s %s", name, text));
    }
    return buffer_text(&line);
}

void render_csv_field(const char *text, Buffer *out)
{
    size_t plain = strcspn(text, ",\"\n\r");
    if (!text[plain]) {
        buffer_append(out, text, plain);
        return;
    }
    size_t length = strlen(text), room = 2 * length + 2;
    char *quoted = NEW(out->arena, char, room);
    buffer_append(out, quoted, csv_write(quoted, room, text, length));
}

static void add_csv_cell(Cell cell, ColumnType type, int decimals, Buffer *out)
{
    if (cell.text && (*cell.text == '=' || *cell.text == '+' || *cell.text == '-' || *cell.text == '@'))
        render_csv_field(arena_printf(out->arena, "'%s", cell.text), out);
    else if (cell.text)
        render_csv_field(cell.text, out);
    else if (!cell_is_empty(cell))
        buffer_add(out, plain_number(cell, type, decimals).text);
}

void render_csv_part(const Table *table, int first, int end, Buffer *out)
{
    for (int r = first ? first : -1; r < end; r++)
        for (int c = 0; c < table->column_count; c++) {
            const Column *column = &table->columns[c];
            add_csv_cell(r < 0 ? cell_text(column->name) : table->rows.items[r][c], column->type,
                         table->decimals, out);
            buffer_add_byte(out, c + 1 < table->column_count ? ',' : '\n');
        }
}

void render_csv(const Table *table, Buffer *out)
{
    render_csv_part(table, 0, table->rows.count, out);
}

void render_json_string(const char *text, Buffer *out)
{
    size_t plain = 0;
    while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
        plain++;
    if (!text[plain]) {
        buffer_add_byte(out, '"');
        buffer_append(out, text, plain);
        buffer_add_byte(out, '"');
        return;
    }
    cJSON string = {.type = cJSON_String, .valuestring = (char *)text};
    int room = 6 * (int)strlen(text) + 16; /* every byte may become \u00XX */
    char *printed = NEW(out->arena, char, room);
    cJSON_PrintPreallocated(&string, printed, room, false);
    buffer_add(out, printed);
}

void render_json_part(const Table *table, int first, int end, Buffer *out)
{
    buffer_add(out, first ? "" : "[");
    for (int r = first; r < end; r++) {
        buffer_add(out, r ? ",\n{" : "\n{");
        for (int c = 0; c < table->column_count; c++) {
            Cell cell = table->rows.items[r][c];
            if (c)
                buffer_add_byte(out, ',');
            render_json_string(table->columns[c].name, out);
            buffer_add_byte(out, ':');
            if (cell.text)
                render_json_string(cell.text, out);
            else
                buffer_add(out, isfinite(cell.number)
                                    ? plain_number(cell, table->columns[c].type, table->decimals).text
                                    : "null");
        }
        buffer_add_byte(out, '}');
    }
    buffer_add(out, end < table->rows.count ? "" : end ? "\n]\n" : "]\n");
}

void render_json(const Table *table, Buffer *out)
{
    render_json_part(table, 0, table->rows.count, out);
}
