/* Lists an hour's bids as the market counts them, and takes new bids from a file or from the command line. */
#include <stdlib.h>
#include <string.h>

#include "backend/formats/bid_file.h"
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/market/offers.h"
#include "backend/market/timeline.h"
#include "backend/market/validation.h"
#include "backend/operations/bidding.h"
#include "backend/operations/measure.h"

static const char *source_of(const Call *call, const Bid *bid, int step)
{
    EACH (const Submission, each, call->desk->bids)
        if (each->bid.steps.items == bid->steps.items)
            return each->generated && step == bid->steps.count - 1 ? "generated" : "submitted";
    return "case";
}

/* Adds the row of one bid step. `words` holds the owner, the product, the source and the state. */
static void add_row(const Call *call, const Horizon *hour, const BidStep *step, double counted,
                    const char *const words[4])
{
    TABLE_ADD(call->table, cell_text(words[0]), cell_text(words[1]), cell_number(step->mw),
              cell_number(step->priority ? NAN : step->price),
              cell_number(step->priority || words[3] ? NAN : counted),
              cell_text(step->priority ? priorities[step->priority].word : NULL), cell_text(words[2]),
              cell_text(words[3]), cell_time(call->arena, hour->slots->window.from),
              cell_text(bid_markets[hour->market].word));
}

static void add_step(const Call *call, const Horizon *hour, int r, Product product, const BidStep *step,
                     const char *const words[2])
{
    const Resource *unit = horizon_resource(hour, r);
    const Tariff *tariff = &call->grid->tariff;
    double counted = product == PRODUCT_ENERGY
                         ? validation_counted_price(tariff, unit, unit->deb, step->price)
                         : fmin(step->price, tariff->capacity_bid_cap);
    add_row(call, hour, step, counted,
            (const char *[]){unit->name, products[product].word, words[0], words[1]});
}

/* Adds a row for the last cost or ramp of each kind that the resource submitted for the hour. */
static void add_figures(const Call *call, const Horizon *hour, int r)
{
    const Submission *last[PART_VIRTUAL_DEMAND + 1] = {0};
    EACH (const Submission, each, call->desk->bids)
        if (!submission_is_curve(each) && each->owner == r && each->bid.market == hour->market &&
            window_holds(each->bid.window, hour->slots->window.from))
            last[each->part] = each;
    for (int part = 0; part < COUNT(last); part++)
        if (last[part])
            add_row(
                call, hour, &(BidStep){NAN, submission_figure(last[part])}, submission_figure(last[part]),
                (const char *[]){horizon_resource(hour, r)->name, bid_parts[part].word, "submitted", NULL});
}

static void add_demand(const Call *call, const Horizon *hour)
{
    offers_gather_demand(hour);
    for (int a = 0; a < hour->grid->areas.count; a++) {
        const Area *area = &hour->grid->areas.items[a];
        const Bid *bid = bids_find(&area->demand, PRODUCT_ENERGY, hour->slots->hour);
        for (int s = 0; bid && s < bid->steps.count; s++)
            add_row(
                call, hour, &bid->steps.items[s],
                clamp(bid->steps.items[s].price, hour->grid->tariff.energy_bid_floor, hour->slots->bid_cap),
                (const char *[]){area->name, bid_parts[PART_DEMAND].word, source_of(call, bid, s),
                                 hour->slots->demand.by_area[a] < bid_top_mw(bid) ? "removed" : NULL});
    }
}

static void add_resource(const Call *call, const Horizon *hour, int r)
{
    const Resource *unit = horizon_resource(hour, r);
    const Slot *slot = hour->slots;
    const Offer *offer = &slot->offers[r];
    for (Product product = PRODUCT_ENERGY;
         product <= (hour->market == BID_MARKET_DAM ? PRODUCT_RUC : PRODUCT_REG_DOWN); product++) {
        const Bid *bid = bids_find(&unit->bids, product, slot->hour);
        bool counts = unit_overrides_bid(&slot->unit_overrides[r], unit, product, slot->hour);
        const char *state = counts                                           ? NULL
                            : slot->unit_overrides[r].removed >> product & 1 ? "removed"
                                                                             : "waiting";
        for (int s = 0; bid && s < bid->steps.count; s++)
            add_step(call, hour, r, product, &bid->steps.items[s],
                     (const char *[]){source_of(call, bid, s), state});
        if (product == PRODUCT_ENERGY && offer->step_count &&
            offer->steps[offer->step_count - 1].mw > (bid && counts ? bid_top_mw(bid) : -INFINITY))
            add_step(call, hour, r, product, &offer->steps[offer->step_count - 1],
                     (const char *[]){"generated", NULL});
    }
    add_figures(call, hour, r);
}

bool handle_bids(Call *call)
{
    static const Column columns[] = {
        {"resource"},
        {"product"},
        {"mw", COLUMN_MW},
        {"price", COLUMN_PRICE},
        {"counts_as", COLUMN_PRICE},
        {"self_schedule"},
        {"source"},
        {"state"},
        {"start", COLUMN_TIME},
        {"market"},
    };
    bool day_ahead = request_choice(call->request, "market") == BID_MARKET_DAM;
    Instant at = earlier(call->now, case_span(call->grid).to - 1);
    int only = -1;
    if (!call_time(call, "at", &at) || !call_name(call, "resource", &call->grid->resource_names, &only))
        return false;
    if (!window_holds(case_span(call->grid), at))
        return FAIL(call->error, "--at: %s is outside the case", time_label(at).text);
    Window window = market_interval(day_ahead ? MARKET_DAM : MARKET_FMM, at);
    RunInput input =
        engine_run_input(call->engine, call->arena, day_ahead ? MARKET_DAM : MARKET_FMM, window.from);
    Horizon hour = horizon_new(call->arena, &input, day_ahead ? PROCESS_IFM : PROCESS_FMM, window, NULL);
    offers_gather(&hour);
    TABLE_START(call->table, columns);
    for (int r = 0; r < call->grid->resources.count; r++)
        if (only < 0 || only == r)
            add_resource(call, &hour, r);
    if (day_ahead && only < 0)
        add_demand(call, &hour);
    return true;
}

static const char *steps_text(Arena *arena, const Submission *bid)
{
    Buffer text = {.arena = arena};
    EACH (const BidStep, step, bid->bid.steps) {
        const char *price = !step->priority ? arena_text(arena, number_exact(step->price).text)
                            : step->priority == PRIORITY_SELF ? "self"
                                                              : priorities[step->priority].word;
        buffer_join(&text, " ",
                    submission_is_curve(bid)
                        ? arena_printf(arena, "%s@%s", number_exact(step->mw).text, price)
                        : price);
    }
    return buffer_text(&text);
}

static int by_line(const void *a, const void *b)
{
    return ((const Problem *)a)->line - ((const Problem *)b)->line;
}

static void note_day_ahead(const Call *call, const Submission *bid)
{
    for (Instant hour = bid->bid.window.from;
         bid->part == PRODUCT_ENERGY && bid->bid.market == BID_MARKET_RTM && hour < bid->bid.window.to;
         hour += HOUR) {
        const Outcome *dam = history_at(engine_history(call->engine), TRACK_DAM, hour);
        if (dam && dam->mw[bid->owner] > bid_top_mw(&bid->bid)) {
            notes_add(call->notes,
                      "%s's bid stops short of its day-ahead schedule of %s MW at %s. A generated bid covers "
                      "the rest (34.1.4), unless a removal or a derate limits it.",
                      bidding_owner(call->grid, bid), number_mw(dam->mw[bid->owner]).text,
                      time_brief(hour, call->now).text);
            return;
        }
    }
}

/* Validates the bids and makes them the call's change. If any is not valid, none is taken. */
static bool submit(Call *call, Submissions bids, Problems problems, const char *file)
{
    static const Column columns[] = {{"resource"},        {"market"}, {"product"}, {"from", COLUMN_TIME},
                                     {"to", COLUMN_TIME}, {"steps"},  {"source"}};
    const Record *silence = measure_in_force(call->desk, RECORD_COMMS_OUTAGE, call->now);
    if (!silence != !request_text(call->request, "voice"))
        return FAIL(call->error, "%s (7.7.14.2.2)",
                    silence
                        ? "communications are out, so a bid is taken only by voice; use: bid enter --voice"
                        : "bids are taken by voice only while communications are out; leave out --voice");
    call->effect.change =
        bidding_submit(call->desk, bids, call->now, &(Findings){call->arena, &problems, call->notes});
    if (problems.count && !file)
        return FAIL(call->error, "%s", problems.items[0].text);
    if (problems.count)
        qsort(problems.items, (size_t)problems.count, sizeof *problems.items, by_line);
    EACH (const Problem, problem, problems)
        notes_add(&call->reply->problems, "%s:%d: %s", file, problem->line, problem->text);
    if (problems.count)
        return FAIL_AT(call->error, file, 0, "%d bid%s not valid, so none was taken", problems.count,
                       problems.count == 1 ? " is" : "s are");
    EACH (const Submission, each, call->effect.change.bids)
        note_day_ahead(call, each);
    TABLE_START(call->table, columns);
    EACH (const Submission, each, call->effect.change.bids)
        TABLE_ADD(call->table, cell_text(bidding_owner(call->grid, each)),
                  cell_text(bid_markets[each->bid.market].word), cell_text(bid_parts[each->part].word),
                  cell_time(call->arena, each->bid.window.from), cell_time(call->arena, each->bid.window.to),
                  cell_text(steps_text(call->arena, each)),
                  cell_text(each->generated ? "generated" : "submitted"));
    return true;
}

bool handle_bid_submit(Call *call)
{
    File file;
    Submissions bids = {0};
    Problems problems = {0};
    return call_file(call, &file) &&
           bid_file_read(call->arena, call->grid, &file, &bids, call->notes, &problems, call->error) &&
           submit(call, bids, problems, file.path);
}

bool handle_bid_enter(Call *call)
{
    Product product = (Product)max_int(PRODUCT_ENERGY, request_choice(call->request, "product"));
    Submission bid = {.part = (int)product,
                      .bid = {(BidMarket)request_choice(call->request, "market"), product}};
    if (!call_name(call, "resource", &call->grid->resource_names, &bid.owner) ||
        !call_time(call, "from", &bid.bid.window.from) ||
        !bid_steps_read(call->arena, call->grid, request_text(call->request, "steps"), &bid, call->error))
        return false;
    if (!bid.bid.window.from && request_text(call->request, "to"))
        bid.bid.window.from = bidding_open_hours(call->desk, bid.bid.market, call->now).from;
    return record_end_from_request(call, &bid.bid.window) &&
           submit(call, (Submissions){&bid, 1}, (Problems){0}, NULL);
}
