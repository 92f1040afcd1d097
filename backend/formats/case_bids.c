/* bids.csv: one row for each step of a bid, in any order. */
#include <math.h>
#include <stdlib.h>

#include "backend/formats/case_reader.h"

enum { RESOURCE, MW, PRICE, MARKET, PRODUCT, DAY, HOUR_ENDING };
static const SheetColumn columns[] = {
    {"resource"},
    {"mw", SHEET_NUMBER},
    {"price", SHEET_NUMBER},
    {"market", SHEET_TEXT, true},
    {"product", SHEET_TEXT, true},
    {"day", SHEET_TEXT, true},
    {"hour", SHEET_NUMBER, true},
    {0},
};

/* A row, with what says which bid it belongs to. */
typedef struct {
    int resource, market, product, day, hour;
    BidStep step;
    int line;
} StepRow;

static int compare_bids(const StepRow *a, const StepRow *b)
{
    int differences[] = {a->resource - b->resource, a->market - b->market, a->product - b->product,
                         a->day - b->day, a->hour - b->hour};
    for (int i = 0; i < COUNT(differences); i++)
        if (differences[i])
            return differences[i];
    return 0;
}

static int compare_steps(const void *left, const void *right)
{
    const StepRow *a = left, *b = right;
    int order = compare_bids(a, b);
    order = order ? order : number_compare(a->step.mw, b->step.mw);
    return order ? order : a->line - b->line;
}

static bool read_when(const CaseReader *reader, const SheetRow *row, StepRow *step)
{
    Stamp stamp = {0};
    double hour = row->numbers[HOUR_ENDING];
    if (*row->texts[DAY] && !sheet_stamp(row->texts[DAY], case_reader_days(reader), &stamp, reader->error))
        return false;
    if (*row->texts[DAY] && (stamp.day_count == 0 || stamp.seconds != 0))
        return FAIL(reader->error, "day must be a date, such as 2026-08-14, not '%s'", row->texts[DAY]);
    if (!isnan(hour) && hour != floor(clamp(hour, 1, 25)))
        return FAIL(reader->error, "hour must be an hour ending from 1 to 25, not %s",
                    row->texts[HOUR_ENDING]);
    step->day = stamp.day_count ? stamp.days[0] : EVERY_DAY;
    step->hour = isnan(hour) ? EVERY_HOUR : (int)hour;
    return true;
}

static bool read_step(const CaseReader *reader, const SheetRow *row, StepRow *step)
{
    Error *error = reader->error;
    *step = (StepRow){.market = BID_MARKET_BOTH,
                      .product = PRODUCT_ENERGY,
                      .step = {row->numbers[MW], row->numbers[PRICE]},
                      .line = row->line};
    if (!names_require(&reader->grid->resource_names, "resource", row->texts[RESOURCE], &step->resource,
                       error) ||
        (*row->texts[MARKET] &&
         !choice_require(bid_markets, "market", row->texts[MARKET], &step->market, error)) ||
        (*row->texts[PRODUCT] &&
         !choice_require(products, "product", row->texts[PRODUCT], &step->product, error)))
        return false;
    const Resource *resource = &reader->grid->resources.items[step->resource];
    if (step->product == PRODUCT_ENERGY && (step->step.mw > resource->pmax || step->step.mw < resource->pmin))
        return FAIL(error, "mw %s is outside %s's range of %s to %s MW; mw is the top of the step",
                    row->texts[MW], resource->name, number_mw(resource->pmin).text,
                    number_mw(resource->pmax).text);
    return read_when(reader, row, step);
}

static bool add_step(const CaseReader *reader, const StepRow *row, const StepRow *below)
{
    Resource *resource = &reader->grid->resources.items[row->resource];
    if (!below)
        PUSH(reader->arena, resource->bids,
             (Bid){(BidMarket)row->market, (Product)row->product, row->day, row->hour});
    else if (below->step.mw == row->step.mw)
        return FAIL(reader->error, "%s already has a step that ends at %s MW, on line %d", resource->name,
                    number_mw(row->step.mw).text, below->line);
    else if (below->step.price > row->step.price)
        return FAIL(reader->error, "%s's price falls from %s on line %d to %s; it cannot fall as MW rise",
                    resource->name, number_exact(below->step.price).text, below->line,
                    number_exact(row->step.price).text);
    PUSH(reader->arena, resource->bids.items[resource->bids.count - 1].steps, row->step);
    return true;
}

bool case_read_bids(const CaseReader *reader, const File *file)
{
    Sheet sheet;
    if (!sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error))
        return false;
    StepRow *steps = NEW(reader->scratch, StepRow, sheet.rows.count);
    for (int i = 0; i < sheet.rows.count; i++)
        if (!read_step(reader, &sheet.rows.items[i], &steps[i]))
            return FAILED_AT(reader->error, file->path, sheet.rows.items[i].line);
    qsort(steps, (size_t)sheet.rows.count, sizeof *steps, compare_steps);
    for (int i = 0; i < sheet.rows.count; i++) {
        bool continues = i > 0 && compare_bids(&steps[i - 1], &steps[i]) == 0;
        if (!add_step(reader, &steps[i], continues ? &steps[i - 1] : NULL))
            return FAILED_AT(reader->error, file->path, steps[i].line);
    }
    return true;
}
