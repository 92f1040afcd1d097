/* Reads submitted bids. Each row of a file is one step, and the rows are sorted and joined into bids. Only
 * the form is checked here: the tariff's rules for bids are applied afterwards. */
#include "backend/formats/bid_file.h"

#include <stdlib.h>
#include <string.h>

#include "backend/formats/case_reader.h"

enum { OWNER, MW, PRICE, SELF_SCHEDULE, DAY, HOUR_ENDING, MARKET, PRODUCT };
static const SheetColumn columns[] = {
    {"resource"},
    {"mw", SHEET_NUMBER, true},
    {"price", SHEET_NUMBER, true},
    {"self_schedule", SHEET_TEXT, true},
    {"day", SHEET_TEXT, true},
    {"hour", SHEET_NUMBER, true},
    {"market", SHEET_TEXT, true},
    {"product", SHEET_TEXT, true},
    {0},
};

/* One row of the file: a step, and the bid that it belongs to. */
typedef struct {
    Submission bid;
    BidStep step;
    bool faulty;
} BidRow;

static bool takes_energy(const Case *grid, const Submission *bid, double mw)
{
    return bid->part == PART_DEMAND || bid->part == PART_VIRTUAL_DEMAND ||
           (bid->part == PRODUCT_ENERGY && grid->resources.items[bid->owner].pmin < 0 && mw <= 0);
}

static bool read_whose(const Case *grid, const SheetRow *row, Submission *bid, Error *error)
{
    if (*row->texts[PRODUCT] && !choice_require(bid_parts, "product", row->texts[PRODUCT], &bid->part, error))
        return false;
    int market = submission_is_of_resource(bid) && bid->part != PRODUCT_RUC ? BID_MARKET_RTM : BID_MARKET_DAM;
    bool known = submission_is_of_resource(bid)
                     ? names_require(&grid->resource_names, "resource", row->texts[OWNER], &bid->owner, error)
                 : bid->part == PART_DEMAND
                     ? names_require(&grid->area_names, "area", row->texts[OWNER], &bid->owner, error)
                     : names_require(&grid->node_names, "node", row->texts[OWNER], &bid->owner, error);
    if (!known ||
        (*row->texts[MARKET] && !choice_require(bid_markets, "market", row->texts[MARKET], &market, error)))
        return false;
    bid->bid.market = (BidMarket)market;
    bid->bid.product = bid->part < PART_DEMAND ? (Product)bid->part : PRODUCT_ENERGY;
    return case_read_when(row->texts[DAY], row->numbers[HOUR_ENDING],
                          (DayRange){grid->first_day - 1, grid->first_day + grid->days}, &bid->bid, error);
}

static bool read_step(const Case *grid, const SheetRow *row, BidRow *bid_row, Error *error)
{
    bool has_steps = submission_is_curve(&bid_row->bid) || submission_is_virtual(&bid_row->bid);
    bid_row->step.mw = or_else(row->numbers[MW], 0);
    if (row->fault)
        return FAIL(error, "%s", row->fault);
    if (has_steps && isnan(row->numbers[MW]))
        return FAIL(error, "mw is empty; it is the top of the step (30.5.2.1)");
    if (!has_steps && (isnan(row->numbers[PRICE]) || *row->texts[SELF_SCHEDULE]))
        return FAIL(error, "a %s bid has its figure under price, and no self_schedule",
                    bid_parts[bid_row->bid.part].word);
    return case_read_price(row->texts[SELF_SCHEDULE], row->numbers[PRICE],
                           takes_energy(grid, &bid_row->bid, bid_row->step.mw), &bid_row->step, error);
}

static int compare_bids(const Submission *a, const Submission *b)
{
    /* A bid for one hour comes after, and so replaces, one for the whole day. */
    int differences[] = {a->part - b->part, a->owner - b->owner, (int)a->bid.market - (int)b->bid.market,
                         a->bid.hour - b->bid.hour, a->bid.day - b->bid.day};
    int i = 0;
    while (i < COUNT(differences) - 1 && !differences[i])
        i++;
    return differences[i];
}

static int compare_rows(const void *left, const void *right)
{
    const BidRow *a = left, *b = right;
    int order = compare_bids(&a->bid, &b->bid);
    order = order ? order : number_compare(a->step.mw, b->step.mw);
    return order ? order : a->bid.line - b->bid.line;
}

static void gather(Arena *arena, BidRow *bid_rows, int count, Submissions *bids)
{
    qsort(bid_rows, (size_t)count, sizeof *bid_rows, compare_rows);
    for (int first = 0, end = 0; first < count; first = end) {
        Submission bid = bid_rows[first].bid;
        bool faulty = false;
        for (; end < count && compare_bids(&bid_rows[end].bid, &bid) == 0; end++) {
            PUSH(arena, bid.bid.steps, bid_rows[end].step);
            bid.line = min_int(bid.line, bid_rows[end].bid.line);
            faulty = faulty || bid_rows[end].faulty;
        }
        if (!faulty)
            PUSH(arena, *bids, bid);
    }
}

bool bid_file_read(Arena *arena, const Case *grid, const File *file, Submissions *bids, Notes *notes,
                   Problems *problems, Error *error)
{
    Sheet sheet;
    int count = 0;
    if (!sheet_read_with(arena, file, columns, (SheetOptions){.keeps_faults = true, .notes = notes}, &sheet,
                         error))
        return false;
    BidRow *bid_rows = NEW(arena, BidRow, sheet.rows.count);
    EACH (const SheetRow, row, sheet.rows) {
        Error fault;
        BidRow bid_row = {{.part = PRODUCT_ENERGY, .line = row->line}};
        bool placed = read_whose(grid, row, &bid_row.bid, &fault);
        bid_row.faulty = !placed || !read_step(grid, row, &bid_row, &fault);
        if (bid_row.faulty)
            PUSH(arena, *problems,
                 (Problem){row->line, arena_printf(arena, "%s%s", fault.message,
                                                   text_ends(fault.message, ")") ? "" : " (30.7)")});
        if (placed)
            bid_rows[count++] = bid_row;
    }
    gather(arena, bid_rows, count, bids);
    return sheet.rows.count ||
           FAIL_AT(error, file->path, sheet.header_line, "there are no bids below the header");
}

bool bid_steps_read(Arena *arena, const Case *grid, const char *text, Submission *bid, Error *error)
{
    for (char *rest = arena_text(arena, text), *word; (word = strsep(&rest, " ;"));) {
        const char *typed = arena_text(arena, word);
        word[strlen(word) - text_ends(word, ",")] = '\0';
        const char *mw = strsep(&word, "@");
        BidStep step = {0};
        double price = NAN;
        if (!*typed)
            continue;
        if (!word || !*word || strchr(word, '@') || !number_parse_typed(mw, &step.mw))
            return FAIL(error,
                        "steps: '%s' is not a step; write its top and its price, such as 120@35, or 50@self",
                        error_excerpt(typed).text);
        bool priced = number_parse_typed(word + (*word == '$'), &price);
        if (!case_read_price(priced                    ? ""
                             : text_same(word, "self") ? "yes"
                                                       : word,
                             priced ? price : NAN, takes_energy(grid, bid, step.mw), &step, error))
            return FAILED_AT(error, "steps", 0);
        PUSH(arena, bid->bid.steps, step);
    }
    return bid->bid.steps.count || FAIL(error, "steps: the bid has no steps");
}
