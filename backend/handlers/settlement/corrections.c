/* Lists meter readings and corrections, and takes new meter data and price corrections (11.29, 35). */
#include "backend/formats/meter_file.h"
#include "backend/handlers/records.h"
#include "backend/handlers/settlement/money.h"
#include "backend/market/timeline.h"
#include "common/dollars.h"

enum { MOST_ROWS = 2000000 };

/* Returns the span of all RTD intervals that have ended. */
static Window ended_span(const Call *call)
{
    DayRange days = money_days(call);
    return (Window){statements_span(call->engine, days.first).from,
                    statements_span(call->engine, days.last).to};
}

static void add_readings(const Call *call, const LineFilter *filter, const Period *period)
{
    for (int t = 0; t < period->count; t++) {
        Cell start = cell_time(call->arena, period->start + t * market_length(MARKET_RTD));
        const Outcome *rtd = period->rtd[t].outcome;
        for (int meter = 0; meter < meter_count(call->grid); meter++) {
            int area = meter - call->grid->resources.count, sc = filter->parties->of_meter[meter];
            if ((filter->meter < 0 || meter == filter->meter) && (filter->sc < 0 || sc == filter->sc))
                TABLE_ADD(call->table, start, cell_text(meter_name(call->grid, meter)),
                          cell_number(period->readings[t].mw[meter] / HOUR_INTERVALS),
                          cell_number((area < 0 ? rtd->mw[meter] : rtd->area_mw[area]) / HOUR_INTERVALS),
                          cell_text(filter->parties->names.list.items[sc]),
                          cell_text(quality_word(period->readings[t].quality[meter])));
        }
    }
}

/* With no range and no day, this lists the last interval that has ended. */
bool handle_meters(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME},
                                     {"resource"},
                                     {"mwh", COLUMN_NUMBER},
                                     {"dispatched_mwh", COLUMN_NUMBER},
                                     {"sc"},
                                     {"flag"}};
    LineFilter filter;
    if (!money_read_filter(call, &filter))
        return false;
    Window span = statements_span(call->engine, filter.key.day);
    bool has_range = request_text(call->request, "day") || filter.window.from || filter.window.to != NEVER;
    span.to = market_interval(MARKET_RTD, earlier(span.to, filter.window.to) - 1).to;
    span.from =
        later(span.from, market_interval(MARKET_RTD, has_range ? filter.window.from : span.to - 1).from);
    if (filter.meter < 0 &&
        (span.to - span.from) / market_length(MARKET_RTD) * meter_count(call->grid) > MOST_ROWS)
        return FAIL(call->error, "that is more than %s rows; ask for a shorter range, or for one resource",
                    number_mw(MOST_ROWS).text);
    Corrections corrections = statements_corrections(call->engine, call->arena, filter.key);
    TABLE_START(call->table, columns);
    bool ok = true;
    for (Instant start = span.from; ok && start < span.to; start = hour_start(start) + HOUR) {
        Arena scratch = {0};
        Period period;
        if ((ok = engine_period(call->engine, &scratch, corrections,
                                (Window){start, earlier(span.to, hour_start(start) + HOUR)}, &period,
                                call->error)))
            add_readings(call, &filter, &period);
        arena_free(&scratch);
    }
    return ok;
}

static const char *in_words(const Call *call, const Correction *correction, Window day)
{
    int count = 0, missing = 0;
    EACH (const Reading, reading, correction->readings) {
        count += window_holds(day, reading->start);
        missing += window_holds(day, reading->start) && isnan(reading->mwh);
    }
    if (count)
        return arena_printf(
            call->arena, "%s reading%s%s", number_mw(count).text, count == 1 ? "" : "s",
            missing ? arena_printf(call->arena, ", %s of them missing", number_mw(missing).text) : "");
    return arena_printf(call->arena, "%s %s %s", market_title(correction->market),
                        correction->node == ALL_NODES ? "energy"
                                                      : call->grid->node_names.list.items[correction->node],
                        dollars_of(number_plain(correction->price, 2, 4)).text);
}

static const Column correction_columns[] = {
    {"day"},    {"version", COLUMN_INTEGER}, {"kind"}, {"what"},   {"from", COLUMN_TIME}, {"to", COLUMN_TIME},
    {"reason"}, {"time", COLUMN_TIME},       {"user"}, {"command"}};

static bool touches(const Call *call, const Correction *correction, Window window)
{
    return corrections_within(call->arena, (Corrections){(Correction *)correction, 1}, window).count;
}

/* Adds a row for each day that a correction touches. `earlier_count` of the desk's corrections came before
 * it. */
static void add_correction(const Call *call, const Correction *correction, int earlier_count)
{
    Corrections before = {call->desk->corrections.items, earlier_count};
    for (Day day = trading_day(correction->window.from); day <= trading_day(correction->window.to - 1);
         day++) {
        Window whole = {day_start(day), day_start(day + 1)};
        if (!touches(call, correction, whole))
            continue;
        int version = 2 + corrections_within(call->arena, before, statements_basis(call->engine, day)).count;
        const char *label = arena_text(call->arena, day_label(day).text);
        TABLE_ADD(call->table, cell_text(label), cell_number(version),
                  cell_text(correction->readings.count ? "meter" : "price"),
                  cell_text(in_words(call, correction, whole)),
                  cell_time(call->arena, later(whole.from, correction->window.from)),
                  cell_time(call->arena, earlier(whole.to, correction->window.to)),
                  cell_text(correction->reason), cell_time(call->arena, correction->time),
                  cell_text(correction->user),
                  cell_text(arena_printf(call->arena, "differences --day %s --version %d", label, version)));
    }
}

bool handle_corrections(Call *call)
{
    TABLE_START(call->table, correction_columns);
    for (int i = 0; i < call->desk->corrections.count; i++)
        add_correction(call, &call->desk->corrections.items[i], i);
    return true;
}

static bool propose(Call *call, Correction correction)
{
    correction.reason = request_text(call->request, "reason");
    correction.time = call->now;
    correction.user = call->user;
    call->effect.change = (Change){CHANGE_CORRECTION, .correction = correction};
    TABLE_START(call->table, correction_columns);
    add_correction(call, &correction, call->desk->corrections.count);
    notes_add(call->notes,
              "This makes a new version of the statement, and the earlier ones stay (11.29). To see what "
              "changes: %s",
              row_text((Row){call->table}, "command"));
    call->table->column_count--;
    return true;
}

bool handle_meter_submit(Call *call)
{
    File file;
    Correction correction = {0};
    if (!call_file(call, &file) || !meter_file_read(call->arena, call->grid, &file, ended_span(call),
                                                    &correction.readings, call->notes, call->error))
        return false;
    correction.window =
        (Window){correction.readings.items[0].start,
                 correction.readings.items[correction.readings.count - 1].start + market_length(MARKET_RTD)};
    return propose(call, correction);
}

/* Only a price that has been published can be corrected (35). */
bool handle_price_correct(Call *call)
{
    enum { LARGEST_PRICE = 1000000 };
    Correction correction = {.market = (Market)request_choice(call->request, "market"),
                             .node = ALL_NODES,
                             .price = published(request_number(call->request, "price", 0))};
    Window *window = &correction.window, span = engine_published(call->engine, correction.market);
    if ((!text_same(request_text(call->request, "node"), "all") && !call_node(call, &correction.node)) ||
        !call_time(call, "from", &window->from))
        return false;
    window->to = window->from + 1;
    if (!record_end_from_request(call, window))
        return false;
    if (window->to <= window->from)
        return FAIL(call->error, "--to (%s) must be after --from (%s)", time_label(window->to).text,
                    time_label(window->from).text);
    if (fabs(correction.price) > LARGEST_PRICE)
        return FAIL(call->error, "price: it must be within $%s of zero", number_mw(LARGEST_PRICE).text);
    *window = (Window){market_interval(correction.market, window->from).from,
                       market_interval(correction.market, window->to - 1).to};
    if (span.from >= span.to)
        return FAIL(call->error, "%s has published no prices to correct (35)",
                    market_title(correction.market));
    if (window->from < span.from || window->to > span.to)
        return FAIL(call->error,
                    "only a published price can be corrected (35); %s has published from %s to %s",
                    market_title(correction.market), time_label(span.from).text, time_label(span.to).text);
    return propose(call, correction);
}
