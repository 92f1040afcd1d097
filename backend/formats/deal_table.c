/* Reads a deal from its cells, by the columns that grid/deal_kinds.c gives its kind. */
#include "backend/formats/deal_table.h"

#include <string.h>

#include "backend/formats/bid_file.h"
#include "backend/grid/deal_query.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

/* Every table ends with the columns from, to and hours. */
enum { WINDOW_COLUMNS = 3 };

static int own_column_count(DealKind kind)
{
    int count = 0;
    EACH_DEAL_COLUMN (column, kind)
        count++;
    return count;
}

static bool is_number(const DealColumn *column)
{
    return column->as == AS_AMOUNT || column->as == AS_SIGNED;
}

const SheetColumn *deal_columns(Arena *arena, DealKind kind)
{
    static const char *const window[WINDOW_COLUMNS] = {"from", "to", "hours"};
    SheetColumn *columns = NEW(arena, SheetColumn, MOST_DEAL_COLUMNS + WINDOW_COLUMNS + 1), *next = columns;
    EACH_DEAL_COLUMN (column, kind)
        *next++ = (SheetColumn){column->name, is_number(column) ? SHEET_NUMBER : SHEET_TEXT,
                                (column->flags & DEAL_OPTIONAL) != 0};
    for (int i = 0; i < WINDOW_COLUMNS; i++)
        *next++ = (SheetColumn){window[i], SHEET_TEXT, true};
    return columns;
}

static bool read_number(const DealColumn *column, const char *text, double *number, Error *error)
{
    return (number_parse_typed(text, number) && fabs(*number) <= 1e9 &&
            (column->as == AS_SIGNED || *number >= 0)) ||
           FAIL(error, "%s: '%s' is not a number from %s to a billion", column->name,
                error_excerpt(text).text, column->as == AS_SIGNED ? "minus a billion" : "0");
}

static bool read_steps(Arena *arena, const Case *grid, const char *text, VirtualBid *bid, Error *error)
{
    Submission read = {.part = bid->side == VIRTUAL_DEMAND ? PART_VIRTUAL_DEMAND : PART_VIRTUAL_SUPPLY};
    if (!bid_steps_read(arena, grid, text, &read, error))
        return false;
    bid->steps = read.bid.steps;
    return true;
}

static bool read_cell(Arena *arena, const Case *grid, const DealColumn *column, const char *text, Deal *deal,
                      Error *error)
{
    void *field = (char *)deal + column->offset;
    switch (column->as) {
    case AS_TEXT:
        *(const char **)field = text;
        return true;
    case AS_SC:
        return names_require(&grid->sc_names, "coordinator", text, field, error);
    case AS_NODE:
        *(int *)field = names_find(&grid->node_names, text) < 0 ? names_find(&grid->area_names, text) : -1;
        return *(int *)field >= 0 || names_require(&grid->node_names, "node", text, field, error);
    case AS_METER:
        return meter_named(grid, text, field, error);
    case AS_LINE:
        return limit_named(grid, text, NULL, field, error);
    case AS_REGION:
        return names_require(&grid->region_names, "region", text, field, error);
    case AS_CHOICE:
    case AS_MARKET:
        return choice_require(column->choices, column->name, text, field, error);
    case AS_CONFIGURATION: {
        const Resource *resource = meter_resource(grid, deal_meter(deal));
        return resource ? resource_configuration(resource, text, field, error)
                        : FAIL(error, "an area has no configurations");
    }
    case AS_STEPS:
        return read_steps(arena, grid, text, &deal->virtual_bid, error);
    case AS_AMOUNT:
    case AS_SIGNED:
        break;
    }
    return read_number(column, text, field, error);
}

/* Gives an empty cell's field its default, or fails if the column is required. */
static bool read_empty_cell(const DealColumn *column, Deal *deal, Error *error)
{
    void *field = (char *)deal + column->offset;
    if (!(column->flags & DEAL_OPTIONAL))
        return FAIL(error, "%s is missing", column->name);
    if (is_number(column))
        *(double *)field = column->flags & DEAL_ZERO_IF_EMPTY ? 0 : NAN;
    else if (column->as == AS_TEXT)
        *(const char **)field = NULL;
    else
        *(int *)field = column->as == AS_CHOICE || column->as == AS_REGION ? 0 : NO_ONE;
    return true;
}

static bool read_hours(Arena *arena, const char *text, Deal *deal, Error *error)
{
    char *last = arena_text(arena, text), *first = strsep(&last, "-");
    double from = 0, to = 0;
    if (!number_parse(text_trim(first), &from) ||
        !number_parse(last ? text_trim(last) : text_trim(first), &to) || from != floor(clamp(from, 1, 24)) ||
        to != floor(clamp(to, from, 24)))
        return FAIL(error, "hours: write an hour ending from 1 to 24, or a range such as 7-22, and not '%s'",
                    error_excerpt(text).text);
    deal->first_hour = (int)from;
    deal->last_hour = (int)to;
    return true;
}

static bool read_window(Arena *arena, const char *const *texts, Instant now, Deal *deal, Error *error)
{
    if (*texts[0] && !sheet_time(texts[0], now, &deal->window.from, error))
        return FAILED_AT(error, "from", 0);
    if (*texts[1] && !sheet_time(texts[1], *texts[0] ? deal->window.from : now, &deal->window.to, error))
        return FAILED_AT(error, "to", 0);
    return (!*texts[2] || read_hours(arena, texts[2], deal, error)) &&
           (deal->window.from < deal->window.to || FAIL(error, "to must be after from"));
}

bool deal_read(Arena *arena, const Case *grid, DealKind kind, const char *const *texts, Instant now,
               Deal *deal, Error *error)
{
    int count = own_column_count(kind);
    *deal = (Deal){kind, .market = NO_ONE, .window = {0, NEVER},
                   .texts = {NEW(arena, const char *, count + WINDOW_COLUMNS), count + WINDOW_COLUMNS}};
    for (int i = 0; i < count + WINDOW_COLUMNS; i++)
        deal->texts.items[i] = arena_text(arena, texts[i]);
    for (int i = 0; i < count; i++) {
        const DealColumn *column = &deal_traits[kind].columns[i];
        if (*texts[i] ? !read_cell(arena, grid, column, deal->texts.items[i], deal, error)
                      : !read_empty_cell(column, deal, error))
            return false;
    }
    if (kind == DEAL_TRADE && deal->trade.product == TRADE_ENERGY && deal->market == NO_ONE)
        deal->market = grid->uses.day_ahead ? BID_MARKET_DAM : BID_MARKET_RTM;
    return read_window(arena, texts + count, now, deal, error);
}

/* An unknown column is refused, because it could be a misspelling of the window or the market. */
bool deal_read_file(Arena *arena, const Case *grid, DealKind kind, const File *file, Instant now,
                    DealTaker *take, void *context, Notes *notes, Error *error)
{
    Arena scratch = {0};
    Sheet sheet = {0};
    bool ok = sheet_read_with(&scratch, file, deal_columns(&scratch, kind),
                              (SheetOptions){.notes = notes, .refuses_unknown_columns = true}, &sheet, error);
    EACH (const SheetRow, row, sheet.rows) {
        Deal deal;
        for (int c = 0; ok && c < sheet.column_count; c++)
            row->texts[c] = sheet.columns[c].kind == SHEET_NUMBER && !isnan(row->numbers[c])
                                ? arena_text(&scratch, number_exact(row->numbers[c]).text)
                                : row->texts[c];
        ok = ok &&
             ((deal_read(arena, grid, kind, row->texts, now, &deal, error) && take(context, &deal, error)) ||
              FAILED_AT(error, file->path, row->line));
    }
    arena_free(&scratch);
    return ok;
}

const char *deal_terms(Arena *arena, const Deal *deal)
{
    Buffer terms = {arena};
    const SheetColumn *columns = deal_columns(arena, deal->kind);
    int count = own_column_count(deal->kind);
    for (int i = 0; columns[i].name; i++)
        if (*deal->texts.items[i] && i != count && i != count + 1)
            buffer_join(&terms, ", ", arena_printf(arena, "%s %s", columns[i].name, deal->texts.items[i]));
    return buffer_text(&terms);
}
