/* Reads bids.csv and demand.csv: one row for each step of a bid, in any order. */
#include <stdlib.h>

#include "backend/formats/case_reader.h"

enum { OWNER, MW, PRICE, SELF_SCHEDULE, DAY, HOUR_ENDING, MARKET, PRODUCT };

#define STEP_COLUMNS                                                                                         \
    {"mw", SHEET_NUMBER}, {"price", SHEET_NUMBER, true}, {"self_schedule", SHEET_TEXT, true},                \
        {"day", SHEET_TEXT, true},                                                                           \
    {                                                                                                        \
        "hour", SHEET_NUMBER, true                                                                           \
    }

/* One row of the file: a step, and the keys of the bid that it belongs to. */
typedef struct {
    int owner, market, product, day, hour;
    BidStep step;
    int line;
    const char *name; /* of the resource or area */
    Bids *bids;
} StepRow;

typedef bool StepReader(const CaseReader *reader, const SheetRow *row, StepRow *step);

static int compare_bids(const StepRow *a, const StepRow *b)
{
    int differences[] = {a->owner - b->owner, a->market - b->market, a->product - b->product, a->day - b->day,
                         a->hour - b->hour};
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

bool case_read_when(const char *day, double hour, DayRange expected, Bid *bid, Error *error)
{
    Stamp stamp = {0};
    if (*day && !sheet_stamp(day, expected, &stamp, error))
        return false;
    if (*day && (stamp.day_count == 0 || stamp.seconds != 0))
        return FAIL(error, "day must be a date, such as 2026-08-14, not '%s'", day);
    if (!isnan(hour) && hour != floor(clamp(hour, 1, 25)))
        return FAIL(error, "hour must be an hour ending from 1 to 25, not %s", number_exact(hour).text);
    bid->day = stamp.day_count ? stamp.days[0] : EVERY_DAY;
    bid->hour = isnan(hour) ? EVERY_HOUR : (int)hour;
    return true;
}

static bool read_when(const CaseReader *reader, const SheetRow *row, StepRow *step)
{
    Bid when = {0};
    bool ok = case_read_when(row->texts[DAY], row->numbers[HOUR_ENDING], case_reader_days(reader), &when,
                             reader->error);
    step->day = when.day;
    step->hour = when.hour;
    return ok;
}

bool case_read_price(const char *self_schedule, double price, bool takes, BidStep *step, Error *error)
{
    int priority = PRIORITY_NONE;
    if (*self_schedule && !choice_require(priorities, "self_schedule", self_schedule, &priority, error))
        return false;
    step->priority = (Priority)priority;
    step->price = !priority ? price : takes ? INFINITY : -INFINITY;
    if (!priority)
        return !isnan(step->price) || FAIL(error, "price is empty; a step with no price needs self_schedule");
    if (takes ? priority == PRIORITY_RMR || priority == PRIORITY_MUST_TAKE : priority == PRIORITY_EXPORT)
        return FAIL(error, "%s is not a priority of %s (31.4)", priorities[priority].word,
                    takes ? "demand or exports" : "supply");
    return isnan(price) || FAIL(error, "a self-schedule has no price");
}

static bool check_supply_step(const Resource *resource, const StepRow *step, Error *error)
{
    double mw = step->step.mw;
    if (step->product == PRODUCT_ENERGY)
        return (mw <= resource->pmax && mw >= resource->pmin) ||
               FAIL(error, "mw %s is outside %s's range of %s to %s MW; mw is the top of the step",
                    number_mw(mw).text, resource->name, number_mw(resource->pmin).text,
                    number_mw(resource->pmax).text);
    if (step->product == PRODUCT_RUC && step->step.priority)
        return FAIL(error, "RUC capacity cannot be self-provided; give the resource ra_mw");
    return (mw >= 0 && (step->step.price >= 0 || step->step.priority)) ||
           FAIL(error, "the mw and price of a %s bid cannot be negative", products[step->product].word);
}

static bool read_supply_step(const CaseReader *reader, const SheetRow *row, StepRow *step)
{
    Error *error = reader->error;
    if (!names_require(&reader->grid->resource_names, "resource", row->texts[OWNER], &step->owner, error) ||
        (*row->texts[MARKET] &&
         !choice_require(bid_markets, "market", row->texts[MARKET], &step->market, error)) ||
        (*row->texts[PRODUCT] &&
         !choice_require(products, "product", row->texts[PRODUCT], &step->product, error)))
        return false;
    Resource *resource = &reader->grid->resources.items[step->owner];
    step->name = resource->name;
    step->bids = &resource->bids;
    bool takes = step->product == PRODUCT_ENERGY && resource->pmin < 0 && step->step.mw <= 0;
    return case_read_price(row->texts[SELF_SCHEDULE], row->numbers[PRICE], takes, &step->step, error) &&
           check_supply_step(resource, step, error);
}

static bool read_demand_step(const CaseReader *reader, const SheetRow *row, StepRow *step)
{
    if (!names_require(&reader->grid->area_names, "area", row->texts[OWNER], &step->owner, reader->error))
        return false;
    Area *area = &reader->grid->areas.items[step->owner];
    step->name = area->name;
    step->bids = &area->demand;
    if (area->load_mw <= 0)
        return FAIL(reader->error, "%s has no load_mw in buses.csv to spread its demand by", area->name);
    return (step->step.mw >= 0 || FAIL(reader->error, "mw cannot be negative")) &&
           case_read_price(row->texts[SELF_SCHEDULE], row->numbers[PRICE], true, &step->step, reader->error);
}

/* Checks a step against the step below it. `sign` is 1 if prices must rise with the MW, and -1 if they must
 * fall. */
static bool check_order(const StepRow *row, const StepRow *below, int sign, Error *error)
{
    BidStep step = row->step, under = below->step;
    if (under.mw == step.mw)
        return FAIL(error, "%s already has a step that ends at %s MW, on line %d", row->name,
                    number_mw(step.mw).text, below->line);
    bool falls = sign * under.price > sign * step.price;
    if (falls && (step.priority || under.priority))
        return FAIL(error, "%s's self-schedule must lie nearer to 0 MW than its priced steps; see line %d",
                    row->name, below->line);
    if (falls)
        return FAIL(error, "%s's price %ss from %s on line %d to %s; it cannot %s as MW rise", row->name,
                    sign > 0 ? "fall" : "rise", number_exact(under.price).text, below->line,
                    number_exact(step.price).text, sign > 0 ? "fall" : "rise");
    int firmer = (int)under.priority - (int)step.priority;
    return step.price != under.price || (sign * step.price < 0 ? firmer : -firmer) <= 0 ||
           FAIL(error, "%s's firmer self-schedule must lie nearer to 0 MW; see line %d", row->name,
                below->line);
}

static bool read_steps(const CaseReader *reader, const Sheet *sheet, StepReader *read_step, int sign)
{
    StepRow *steps = NEW(reader->scratch, StepRow, sheet->rows.count), *step = steps;
    EACH (const SheetRow, row, sheet->rows) {
        *step = (StepRow){.market = BID_MARKET_BOTH,
                          .product = PRODUCT_ENERGY,
                          .step = {row->numbers[MW]},
                          .line = row->line};
        if (!read_step(reader, row, step) || !read_when(reader, row, step))
            return FAILED_AT(reader->error, sheet->path, row->line);
        step++;
    }
    qsort(steps, (size_t)sheet->rows.count, sizeof *steps, compare_steps);
    for (step = steps; step < steps + sheet->rows.count; step++) {
        if (step == steps || compare_bids(step - 1, step) != 0)
            PUSH(reader->arena, *step->bids,
                 (Bid){(BidMarket)step->market, (Product)step->product, step->day, step->hour});
        else if (!check_order(step, step - 1, sign, reader->error))
            return FAILED_AT(reader->error, sheet->path, step->line);
        PUSH(reader->arena, step->bids->items[step->bids->count - 1].steps, step->step);
    }
    return true;
}

bool case_read_bids(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {
        {"resource"}, STEP_COLUMNS, {"market", SHEET_TEXT, true}, {"product", SHEET_TEXT, true}, {0}};
    Sheet sheet;
    return sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error) &&
           read_steps(reader, &sheet, read_supply_step, 1);
}

bool case_read_demand(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {{"area"}, STEP_COLUMNS, {0}};
    Sheet sheet;
    return sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error) &&
           read_steps(reader, &sheet, read_demand_step, -1);
}
