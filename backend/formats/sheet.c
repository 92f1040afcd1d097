/* Finds a table's header and delimiter, splits it into cells with libcsv, and matches its columns to those
 * that were asked for. sheet_values.c reads the numbers and dates in the cells. */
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

bool sheet_spells(const char *heading, const char *name)
{
    for (;; heading++, name++) {
        while (*heading && !isalnum((unsigned char)*heading))
            heading++;
        while (*name && !isalnum((unsigned char)*name))
            name++;
        if (!*heading || tolower((unsigned char)*heading) != tolower((unsigned char)*name))
            return !*heading && !*name;
    }
}

/* Returns the column that a heading names, or -1. The exact spelling wins, which tells G1_11 from G11_1. */
static int column_named(const Sheet *sheet, const char *heading)
{
    for (int c = 0; c < sheet->column_count; c++)
        if (text_same(heading, sheet->columns[c].name))
            return c;
    for (int c = 0; c < sheet->column_count; c++)
        if (sheet_spells(heading, sheet->columns[c].name))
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

/* Finds the line and the delimiter that give the most known column names, and returns that line or NULL. */
static char *find_header(Sheet *sheet, char *text)
{
    char *header = NULL;
    int most = 0;
    for (int line = 1; line <= HEADER_SEARCH_LINES && *text; line++) {
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
            int count = count_headings(sheet, text, *delimiter);
            if (count > most) {
                most = count;
                header = text;
                sheet->header_line = line;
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

/* Sets `places` to where each column is in the file, or -1. A heading that is nearly the name of a missing
 * column is an error: ignoring `limit_mv` would silently lift every limit. */
static bool place_columns(const Sheet *sheet, Arena *arena, const RawRow *header, int *places,
                          const SheetOptions *options, Error *error)
{
    Notes *notes = options->notes;
    Words others = {0}, missing = {0}, missing_late = {0};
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
            PUSH(arena, *(sheet->columns[c].is_late ? &missing_late : &missing), sheet->columns[c].name);
    EACH (const char *, heading, others) {
        const char *meant = notes ? names_nearest(*heading, &missing) : NULL;
        if (meant)
            return FAIL(error, "unknown column '%s'; did you mean '%s'?", error_excerpt(*heading).text,
                        meant);
        Buffer wanted = {arena};
        EACH (const char *, name, missing)
            buffer_join(&wanted, ", ", *name);
        if (options->refuses_unknown_columns && missing.count)
            return FAIL(error, "unknown column '%s'; take it out, or if it is one of these, name it so: %s",
                        error_excerpt(*heading).text, wanted.bytes);
        meant = names_nearest(*heading, &missing_late);
        if (notes)
            notes_add(notes, "%s:%d: the column '%s' is ignored%s", sheet->path, header->line,
                      error_excerpt(*heading).text,
                      meant ? arena_printf(arena, "; did you mean '%s'?", meant) : "");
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

static bool is_na(const char *text)
{
    return text_same(text, "NA") || text_same(text, "N/A") || text_same(text, "NaN");
}

static bool add_row(Sheet *sheet, Arena *arena, const RawRow *raw, int width, bool has_na, Error *error)
{
    const int *places = sheet->places;
    SheetRow row = {raw->line, NEW(arena, const char *, sheet->column_count),
                    NEW(arena, double, sheet->column_count)};
    for (int i = width; i < raw->cells.count; i++)
        if (*raw->cells.items[i])
            return FAIL(error,
                        "this row has %d cells, but the header has %d; put a cell that holds '%c' in quotes",
                        raw->cells.count, width, sheet->delimiter);
    for (int c = 0; c < sheet->column_count; c++) {
        const char *name = sheet->columns[c].name;
        const char *text = places[c] >= 0 && places[c] < raw->cells.count ? raw->cells.items[places[c]] : "";
        text = row.texts[c] = has_na && sheet->columns[c].kind == SHEET_NUMBER && is_na(text) ? "" : text;
        if (!*text && !sheet->columns[c].optional)
            return FAIL(error, "%s is empty", name);
        if (!text_is_safe(text))
            return FAIL(error, "%s holds a control character or a line break: '%s'", name,
                        error_excerpt(text).text);
        if (strlen(text) > LONGEST_CELL)
            return FAIL(error, "%s is longer than the limit of %d bytes", name, LONGEST_CELL);
    }
    PUSH(arena, sheet->rows, row);
    return true;
}

static void take_columns(Sheet *sheet, Arena *arena, const RawRow *header, const SheetOptions *options)
{
    SheetColumn *columns = NEW(arena, SheetColumn, sheet->column_count + header->cells.count + 1);
    int count = sheet->column_count;
    memcpy(columns, sheet->columns, (size_t)count * sizeof *columns);
    EACH (const char *, heading, header->cells)
        if (**heading && column_named(sheet, *heading) < 0 &&
            options->takes_column(options->context, *heading))
            columns[count++] = (SheetColumn){*heading, SHEET_NUMBER, true};
    sheet->columns = columns;
    sheet->column_count = count;
}

static bool bad_quote(const Sheet *sheet, int line, Error *error)
{
    return FAIL_AT(error, sheet->path, line, "a \" quote is out of place or is not closed");
}

/* Splits the header alone, which becomes the first row, and places the columns. */
static bool read_header(Sheet *sheet, Splitter *splitter, const char *text, const SheetOptions *options,
                        Error *error)
{
    if (!split(splitter, text, strcspn(text, "\n"), sheet->delimiter, sheet->header_line) ||
        !splitter->rows.count)
        return bad_quote(sheet, sheet->header_line, error);
    if (options->takes_column)
        take_columns(sheet, splitter->arena, splitter->rows.items, options);
    int *places = NEW(splitter->arena, int, sheet->column_count);
    sheet->places = places;
    return place_columns(sheet, splitter->arena, splitter->rows.items, places, options, error) ||
           FAILED_AT(error, sheet->path, sheet->header_line);
}

/* Returns the length of a line's first `count` cells with the character that ends them, ignoring quotes. */
static size_t lead_length(const char *line, char delimiter, int count)
{
    const char *end = line;
    while (*end && *end != '\n' && count > 0)
        count -= *end++ == delimiter;
    return (size_t)(end - line) + (count > 0 && *end);
}

static bool keeps_lead(const Sheet *sheet, const SheetOptions *options, const char *line, size_t length)
{
    Arena scratch = {0};
    Splitter splitter = {.arena = &scratch};
    const char **keys = NEW(&scratch, const char *, options->key_count);
    bool told = split(&splitter, arena_slice(&scratch, line, length), length, sheet->delimiter, 1) &&
                splitter.rows.count;
    for (int k = 0; told && k < options->key_count; k++) {
        const Words *cells = &splitter.rows.items[0].cells;
        keys[k] = sheet->places[k] < cells->count ? cells->items[sheet->places[k]] : "";
        told = *keys[k] != '\0';
    }
    bool keeps = !told || options->keeps_row(options->context, keys);
    arena_free(&scratch);
    return keeps;
}

/* Empties, in place, the lines that keeps_row rejects. Their line ends stay, so other lines keep their
 * numbers. */
static void drop_rows(const Sheet *sheet, const SheetOptions *options, char *text)
{
    char lead[LONGEST_CELL] = "", *out = text;
    size_t known = 0; /* the length of `lead`, the start of the last row that keeps_row was asked about */
    bool keeps = true;
    int lead_cells = 0;
    for (int k = 0; k < options->key_count; k++)
        lead_cells = max_int(lead_cells, sheet->places[k] + 1);
    for (const char *line = text; *line;) {
        if (!known || strncmp(line, lead, known) != 0) {
            size_t length = lead_length(line, sheet->delimiter, lead_cells);
            keeps = keeps_lead(sheet, options, line, length);
            known = length <= sizeof lead ? length : 0;
            memcpy(lead, line, known);
        }
        const char *end = strchrnul(line, '\n'), *from = keeps ? line : end;
        line = end + (*end == '\n');
        memmove(out, from, (size_t)(line - from));
        out += line - from;
    }
    *out = '\0';
}

bool sheet_read_with(Arena *arena, const File *file, const SheetColumn *columns, SheetOptions options,
                     Sheet *sheet, Error *error)
{
    *sheet = (Sheet){.path = file->path, .columns = columns};
    while (columns[sheet->column_count].name)
        sheet->column_count++;
    char *text = file_text(arena, file, error);
    if (!text)
        return false;
    Splitter splitter = {.arena = arena};
    text = find_header(sheet, text);
    if (!text)
        return no_header(sheet, arena, error);
    if (!read_header(sheet, &splitter, text, &options, error))
        return false;
    char *body = strchrnul(text, '\n');
    if (options.keeps_row)
        drop_rows(sheet, &options, body);
    if (!split(&splitter, body, strlen(body), sheet->delimiter, sheet->header_line))
        return bad_quote(sheet, splitter.open.line, error);
    const RawRow *header = &splitter.rows.items[0];
    int width = header->cells.count;
    while (width > 0 && !*header->cells.items[width - 1])
        width--;
    EACH (const RawRow, raw, splitter.rows)
        if (!repeats_header(raw, header) && !add_row(sheet, arena, raw, width, options.has_na, error))
            return FAILED_AT(error, file->path, raw->line);
    return sheet_read_numbers(sheet, options.keeps_faults ? arena : NULL, error);
}

bool sheet_read(Arena *arena, const File *file, const SheetColumn *columns, Notes *notes, Sheet *sheet,
                Error *error)
{
    return sheet_read_with(arena, file, columns, (SheetOptions){.notes = notes}, sheet, error);
}
