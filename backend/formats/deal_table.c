#include "backend/formats/deal_table.h"

#include <string.h>

#include "backend/formats/bid_file.h"
#include "backend/grid/limits.h"
#include "backend/grid/meters.h"

typedef enum {
    AS_NAME,
    AS_SC,
    AS_NODE,
    AS_METER,
    AS_LINE,
    AS_REGION,
    AS_CHOICE,
    AS_AMOUNT,
    AS_SIGNED,
    AS_STEPS,
    AS_CONFIGURATION
} FieldType;

typedef struct {
    const char *name;
    FieldType as;
    size_t offset;
    bool optional;
    const Choice *choices;
} Field;

enum { MOST_FIELDS = 11, WINDOW_COLUMNS = 3 };

#define AT(member) offsetof(Deal, member)
#define NAME(word)                                                                                           \
    {                                                                                                        \
        word, AS_NAME, AT(name)                                                                              \
    }
#define TYPE(word, set)                                                                                      \
    {                                                                                                        \
        word, AS_CHOICE, AT(type), false, set                                                                \
    }
#define MW                                                                                                   \
    {                                                                                                        \
        "mw", AS_AMOUNT, AT(mw)                                                                              \
    }
#define DIRECTION                                                                                            \
    {                                                                                                        \
        "direction", AS_CHOICE, AT(direction), true, directions                                              \
    }
#define MARKET                                                                                               \
    {                                                                                                        \
        "market", AS_CHOICE, AT(market), true, bid_markets                                                   \
    }

static const Field fields[DEAL_END][MOST_FIELDS] = {
    [DEAL_VIRTUAL] = {{"sc", AS_SC, AT(sc)},
                      {"node", AS_NODE, AT(node)},
                      TYPE("side", virtual_sides),
                      {"steps", AS_STEPS}},
    [DEAL_SUSPENSION] = {NAME("reason"), {"sc", AS_SC, AT(sc), true}, {"node", AS_NODE, AT(node), true}},
    [DEAL_RIGHT] = {NAME("right"),
                    TYPE("type", right_types),
                    {"source", AS_METER, AT(meter)},
                    {"sink", AS_METER, AT(other_meter)},
                    MW,
                    {"scheduled_mw", AS_AMOUNT, AT(figure), true},
                    {"line", AS_LINE, AT(line), true},
                    DIRECTION,
                    {"loss_share", AS_AMOUNT, AT(share), true},
                    MARKET},
    [DEAL_CRR] = {NAME("crr"),
                  {"sc", AS_SC, AT(sc)},
                  {"source", AS_NODE, AT(node)},
                  {"sink", AS_NODE, AT(other_node)},
                  MW,
                  {"type", AS_CHOICE, AT(type), true, crr_types}},
    [DEAL_TRADE] = {NAME("trade"),
                    {"seller", AS_SC, AT(sc)},
                    {"buyer", AS_SC, AT(other_sc)},
                    MW,
                    {"product", AS_CHOICE, AT(type), true, trade_products},
                    {"node", AS_NODE, AT(node), true},
                    {"resource", AS_METER, AT(meter), true},
                    MARKET,
                    {"by", AS_SC, AT(by), true}},
    [DEAL_TAG] = {{"resource", AS_METER, AT(meter)}, MW, TYPE("type", tag_types)},
    [DEAL_MARGIN] = {{"line", AS_LINE, AT(line)},
                     {"trm_mw", AS_AMOUNT, AT(mw)},
                     {"cbm_mw", AS_AMOUNT, AT(figure), true},
                     DIRECTION},
    [DEAL_ELECTION] = {{"name", AS_METER, AT(meter)},
                       TYPE("election", elections),
                       {"partner", AS_METER, AT(other_meter), true}},
    [DEAL_MILEAGE] = {{"resource", AS_METER, AT(meter)},
                      TYPE("service", mileage_ways),
                      {"price", AS_AMOUNT, AT(price)},
                      {"multiplier", AS_AMOUNT, AT(figure)},
                      {"accuracy", AS_AMOUNT, AT(share), true}},
    [DEAL_RERATE] = {{"resource", AS_METER, AT(meter)},
                     {"configuration", AS_CONFIGURATION, AT(type)},
                     {"pmin", AS_AMOUNT, AT(figure), true},
                     {"pmax", AS_AMOUNT, AT(mw), true}},
    [DEAL_DEFAULT] = {{"sc", AS_SC, AT(sc)}, {"amount", AS_AMOUNT, AT(price)}},
    [DEAL_CLAIM] = {{"resource", AS_METER, AT(meter)}, {"amount", AS_AMOUNT, AT(price)}, NAME("reason")},
    [DEAL_REQUIREMENT] = {TYPE("service", required_services),
                          MW,
                          {"region", AS_REGION, AT(region), true},
                          MARKET},
    [DEAL_INTERTIE] = {{"node", AS_NODE, AT(node)},
                       {"import_mw", AS_AMOUNT, AT(mw)},
                       {"export_mw", AS_AMOUNT, AT(share), true}},
    [DEAL_CALL] = {{"resource", AS_METER, AT(meter)}, TYPE("service", required_services), MW, NAME("reason")},
    [DEAL_DESIGNATION] = {{"line", AS_LINE, AT(line)}, TYPE("designation", designations)},
    [DEAL_HASP_ABORT] = {NAME("reason")},
    [DEAL_RESPONSE] = {{"area", AS_METER, AT(meter)}, MW, TYPE("trigger", response_triggers)},
    [DEAL_UNSCHEDULED] = {{"line", AS_LINE, AT(line)}, MW, DIRECTION},
    [DEAL_SCHEDULE] = {{"name", AS_METER, AT(meter)},
                       {"mw", AS_SIGNED, AT(mw)},
                       {"seller", AS_SC, AT(sc), true},
                       {"buyer", AS_SC, AT(other_sc), true},
                       MARKET},
    [DEAL_AUCTION] = {NAME("auction"),
                      {"line", AS_LINE, AT(line)},
                      MW,
                      {"price", AS_AMOUNT, AT(price)},
                      {"owner", AS_SC, AT(sc)},
                      DIRECTION},
    [DEAL_AUCTION_BID] = {NAME("auction"), {"sc", AS_SC, AT(sc)}, {"round", AS_AMOUNT, AT(figure)}, MW},
};

static int field_count(DealKind kind)
{
    int count = 0;
    while (fields[kind][count].name)
        count++;
    return count;
}

const SheetColumn *deal_columns(Arena *arena, DealKind kind)
{
    static const char *const window[WINDOW_COLUMNS] = {"from", "to", "hours"};
    SheetColumn *columns = NEW(arena, SheetColumn, MOST_FIELDS + WINDOW_COLUMNS), *next = columns;
    for (const Field *field = fields[kind]; field->name; field++)
        *next++ = (SheetColumn){field->name,
                                field->as == AS_AMOUNT || field->as == AS_SIGNED ? SHEET_NUMBER : SHEET_TEXT,
                                field->optional};
    for (int i = 0; i < WINDOW_COLUMNS; i++)
        *next++ = (SheetColumn){window[i], SHEET_TEXT, true};
    return columns;
}

static bool read_field(Arena *arena, const Case *grid, const Field *field, const char *text, Deal *deal,
                       Error *error)
{
    void *member = (char *)deal + field->offset;
    Submission bid = {.part = deal->type == VIRTUAL_DEMAND ? PART_VIRTUAL_DEMAND : PART_VIRTUAL_SUPPLY};
    switch (field->as) {
    case AS_NAME:
        deal->name = text;
        return true;
    case AS_SC:
        return names_require(&grid->sc_names, "coordinator", text, member, error);
    case AS_NODE:
        *(int *)member = names_find(&grid->node_names, text) < 0 ? names_find(&grid->area_names, text) : -1;
        return *(int *)member >= 0 || names_require(&grid->node_names, "node", text, member, error);
    case AS_METER:
        return meter_named(grid, text, member, error);
    case AS_LINE:
        return limit_named(grid, text, NULL, member, error);
    case AS_REGION:
        return names_require(&grid->region_names, "region", text, member, error);
    case AS_CHOICE:
        return choice_require(field->choices, field->name, text, member, error);
    case AS_CONFIGURATION:
        return meter_resource(grid, deal->meter)
                   ? resource_configuration(meter_resource(grid, deal->meter), text, member, error)
                   : FAIL(error, "an area has no configurations");
    case AS_STEPS:
        if (!bid_steps_read(arena, grid, text, &bid, error))
            return false;
        deal->steps = bid.bid.steps;
        return true;
    default:
        return (number_parse_typed(text, member) && fabs(*(double *)member) <= 1e9 &&
                (field->as == AS_SIGNED || *(double *)member >= 0)) ||
               FAIL(error, "%s: '%.80s' is not a number from %s to a billion", field->name, text,
                    field->as == AS_SIGNED ? "minus a billion" : "0");
    }
}

static bool read_hours(Arena *arena, const char *text, Deal *deal, Error *error)
{
    char *last = arena_text(arena, text), *first = strsep(&last, "-");
    double from = 0, to = 0;
    if (!number_parse(text_trim(first), &from) ||
        !number_parse(last ? text_trim(last) : text_trim(first), &to) || from != floor(clamp(from, 1, 24)) ||
        to != floor(clamp(to, from, 24)))
        return FAIL(error,
                    "hours: write an hour ending from 1 to 24, or a range such as 7-22, and not '%.80s'",
                    text);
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
    int count = field_count(kind);
    *deal = (Deal){kind,
                   0,
                   NULL,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   NO_ONE,
                   .market = NO_ONE,
                   .mw = NAN,
                   .price = NAN,
                   .share = NAN,
                   .figure = kind == DEAL_RERATE ? NAN : 0,
                   .window = {0, NEVER},
                   .texts = {NEW(arena, const char *, count + WINDOW_COLUMNS), count + WINDOW_COLUMNS}};
    for (int i = 0; i < count + WINDOW_COLUMNS; i++)
        deal->texts.items[i] = arena_text(arena, texts[i]);
    for (int i = 0; i < count; i++)
        if (*texts[i] ? !read_field(arena, grid, &fields[kind][i], deal->texts.items[i], deal, error)
                      : !fields[kind][i].optional && !FAIL(error, "%s is missing", fields[kind][i].name))
            return false;
    if (kind == DEAL_TRADE && deal->type == TRADE_ENERGY && deal->market == NO_ONE)
        deal->market = grid->uses.day_ahead ? BID_MARKET_DAM : BID_MARKET_RTM;
    return read_window(arena, texts + count, now, deal, error);
}

/* A column that is passed over could hold the window or the market, so it is refused. */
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
    int count = field_count(deal->kind);
    for (int i = 0; columns[i].name; i++)
        if (*deal->texts.items[i] && i != count && i != count + 1)
            buffer_join(&terms, ", ", arena_printf(arena, "%s %s", columns[i].name, deal->texts.items[i]));
    return buffer_text(&terms);
}
