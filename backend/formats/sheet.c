#include "backend/formats/sheet.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

#include "common/names.h"
#include "common/text.h"

enum { HEADER_SEARCH_LINES = 40, LONGEST_CELL = 200 };

typedef struct {
    int line;
    Words cells;
} RawRow;

typedef struct {
    Arena *arena;
    LIST(RawRow) rows;
    RawRow open;
    bool filled; /* the open row has a cell that is not empty */
} Splitter;

static void end_cell(void *bytes, size_t length, void *context)
{
    Splitter *splitter = context;
    const char *cell = text_trim(arena_slice(splitter->arena, bytes, length));
    splitter->filled = splitter->filled || *cell;
    PUSH(splitter->arena, splitter->open.cells, cell);
}

static void end_row(int terminator, void *context)
{
    Splitter *splitter = context;
    (void)terminator;
    if (splitter->filled)
        PUSH(splitter->arena, splitter->rows, splitter->open);
    splitter->open = (RawRow){0};
    splitter->filled = false;
}

/* Splits text into rows that are not blank. If the quotes are wrong, `open.line` is where that row starts. */
static bool split(Splitter *splitter, const char *text, size_t size, char delimiter, int line)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    bool ok = true;
    for (const char *end = text + size; ok && text < end; line++) {
        size_t length = strcspn(text, "\n");
        length += text + length < end;
        splitter->open.line = splitter->open.line ? splitter->open.line : line;
        ok = csv_parse(&parser, text, length, end_cell, end_row, splitter) == length;
        text += length;
    }
    ok = ok && csv_fini(&parser, end_cell, end_row, splitter) == 0;
    csv_free(&parser);
    return ok;
}

/* "Load (MW)" names the column load_mw: only letters and digits count. */
static bool names_column(const char *heading, const char *name)
{
    for (;; heading++, name++) {
        while (*heading && !isalnum((unsigned char)*heading))
            heading++;
        name += *name == '_';
        if (!*heading || tolower((unsigned char)*heading) != tolower((unsigned char)*name))
            return !*heading && !*name;
    }
}

static int column_named(const Sheet *sheet, const char *heading)
{
    for (int c = 0; c < sheet->column_count; c++)
        if (names_column(heading, sheet->columns[c].name))
            return c;
    return -1;
}

static int count_headings(const Sheet *sheet, const char *line, char delimiter)
{
    Arena scratch = {0};
    Splitter splitter = {.arena = &scratch};
    int count = 0;
    if (split(&splitter, line, strcspn(line, "\n"), delimiter, 1) && splitter.rows.count)
        EACH (const char *, cell, splitter.rows.items[0].cells)
            count += column_named(sheet, *cell) >= 0;
    arena_free(&scratch);
    return count;
}

/* The header is the line, and the delimiter the character, that give the most column names. */
static const char *find_header(Sheet *sheet, const char *text, int *header_line)
{
    const char *header = NULL;
    int most = 0;
    for (int line = 1; line <= HEADER_SEARCH_LINES && *text; line++) {
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
            int count = count_headings(sheet, text, *delimiter);
            if (count > most) {
                most = count;
                header = text;
                *header_line = line;
                sheet->delimiter = *delimiter;
            }
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return header;
}

static bool no_header(const Sheet *sheet, Arena *arena, Error *error)
{
    Buffer names = {.arena = arena};
    for (int c = 0; c < sheet->column_count; c++)
        if (!sheet->columns[c].optional || c == 0)
            buffer_join(&names, ", ", sheet->columns[c].name);
    return FAIL_AT(error, sheet->path, 1, "there is no header row; it must name the columns %s", names.bytes);
}

/* Sets where each column is, or -1. A heading that is nearly the name of a missing column is taken for a
 * slip: to ignore `limit_mv` would lift every limit without a word. */
static bool place_columns(const Sheet *sheet, Arena *arena, const RawRow *header, int *places, Notes *notes,
                          Error *error)
{
    Words others = {0}, missing = {0};
    memset(places, -1, (size_t)sheet->column_count * sizeof *places);
    for (int i = 0; i < header->cells.count; i++) {
        int column = column_named(sheet, header->cells.items[i]);
        if (column >= 0 && places[column] >= 0)
            return FAIL(error, "there are two columns named %s", sheet->columns[column].name);
        if (column >= 0)
            places[column] = i;
        else if (*header->cells.items[i])
            PUSH(arena, others, header->cells.items[i]);
    }
    for (int c = 0; c < sheet->column_count; c++)
        if (places[c] < 0)
            PUSH(arena, missing, sheet->columns[c].name);
    EACH (const char *, heading, others) {
        const char *meant = notes ? names_nearest(*heading, &missing) : NULL;
        if (meant)
            return FAIL(error, "unknown column '%.80s'; did you mean '%s'?", *heading, meant);
        if (notes)
            notes_add(notes, "%s:%d: the column '%.80s' is ignored", sheet->path, header->line, *heading);
    }
    for (int c = 0; c < sheet->column_count; c++)
        if (places[c] < 0 && !sheet->columns[c].optional)
            return FAIL(error, "the column %s is missing", sheet->columns[c].name);
    return true;
}

static bool repeats_header(const RawRow *row, const RawRow *header)
{
    for (int i = 0; i < header->cells.count; i++)
        if (i >= row->cells.count || strcmp(row->cells.items[i], header->cells.items[i]) != 0)
            return false;
    return true;
}

static bool add_row(Sheet *sheet, Arena *arena, const RawRow *raw, int width, const int *places, Error *error)
{
    SheetRow row = {raw->line, NEW(arena, const char *, sheet->column_count),
                    NEW(arena, double, sheet->column_count)};
    for (int i = width; i < raw->cells.count; i++)
        if (*raw->cells.items[i])
            return FAIL(error,
                        "this row has %d cells, but the header has %d; put a cell that holds '%c' in quotes",
                        raw->cells.count, width, sheet->delimiter);
    for (int c = 0; c < sheet->column_count; c++) {
        const char *name = sheet->columns[c].name;
        const char *text = row.texts[c] =
            places[c] >= 0 && places[c] < raw->cells.count ? raw->cells.items[places[c]] : "";
        if (!*text && !sheet->columns[c].optional)
            return FAIL(error, "%s is empty", name);
        if (!text_is_safe(text))
            return FAIL(error, "%s holds a control character or a line break: '%.80s'", name, text);
        if (strlen(text) > LONGEST_CELL)
            return FAIL(error, "%s is longer than the limit of %d bytes", name, LONGEST_CELL);
    }
    PUSH(arena, sheet->rows, row);
    return true;
}

bool sheet_read(Arena *arena, const File *file, const SheetColumn *columns, Notes *notes, Sheet *sheet,
                Error *error)
{
    *sheet = (Sheet){.path = file->path, .columns = columns};
    while (columns[sheet->column_count].name)
        sheet->column_count++;
    const char *text = file_text(arena, file, error);
    if (!text)
        return false;
    int line = 0, *places = NEW(arena, int, sheet->column_count);
    Splitter splitter = {.arena = arena};
    text = find_header(sheet, text, &line);
    if (!text)
        return no_header(sheet, arena, error);
    if (!split(&splitter, text, strlen(text), sheet->delimiter, line) || !splitter.rows.count)
        return FAIL_AT(error, file->path, splitter.open.line, "a \" quote is out of place or is not closed");
    const RawRow *header = &splitter.rows.items[0];
    if (!place_columns(sheet, arena, header, places, notes, error))
        return FAILED_AT(error, file->path, header->line);
    int width = header->cells.count;
    while (width > 0 && !*header->cells.items[width - 1])
        width--;
    EACH (const RawRow, raw, splitter.rows)
        if (!repeats_header(raw, header) && !add_row(sheet, arena, raw, width, places, error))
            return FAILED_AT(error, file->path, raw->line);
    return sheet_read_numbers(sheet, error);
}
