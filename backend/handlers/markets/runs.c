/* Shows how the markets are going: the report of each run, each hour's prices, and the coming starts and
 * stops of units. */
#include "backend/handlers/call.h"
#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"

enum { HOURS_BACK = 2 };

/* Returns when the process runs next, or NEVER. */
static Instant next_run(const Call *call, Process process)
{
    Market market = process_traits[process].market;
    Instant start = engine_published(call->engine, market).to;
    while (process_traits[process].is_hourly && !market_is_hourly(start))
        start += market_length(market);
    return process_traits[process].is_ordered || start >= case_span(call->grid).to
               ? NEVER
               : order_publication(call->desk, market, start);
}

bool handle_runs(Call *call)
{
    static const Column columns[] = {
        {"run"},    {"published", COLUMN_TIME},       {"from", COLUMN_TIME},       {"to", COLUMN_TIME},
        {"status"}, {"milliseconds", COLUMN_INTEGER}, {"relaxed", COLUMN_INTEGER}, {"next", COLUMN_TIME},
        {"detail"}};
    const Store *store = engine_store(call->engine);
    bool ranged = request_text(call->request, "from") || request_text(call->request, "to");
    Window window = {0, NEVER};
    Steps steps;
    if (!call_time(call, "from", &window.from) || !call_time(call, "to", &window.to) ||
        !(ranged ? archive_read_steps(store, call->arena,
                                      (Window){window.from, earlier(window.to, call->now + 1)}, &steps,
                                      call->error)
                 : archive_read_last_steps(store, call->arena, call->now, &steps, call->error)))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Step, step, steps) {
        const Report *report = &step->report;
        TABLE_ADD(call->table, cell_text(processes[report->process].word), cell_time(call->arena, step->time),
                  cell_time(call->arena, report->span.from), cell_time(call->arena, report->span.to),
                  cell_text(step_statuses[report->status].word), cell_number(round(1000 * report->seconds)),
                  cell_number(report->relaxed),
                  cell_time(call->arena, ranged ? NEVER : next_run(call, report->process)),
                  cell_text(*report->detail ? report->detail : NULL));
    }
    return true;
}

/* Sets the cell to the mean of a market's binding prices in an hour, or empties it if the market has none
 * yet. */
static bool mean_price(const Call *call, Market market, Instant hour, Cell *cell)
{
    Results *results = engine_results(call->engine, market);
    double sum = 0;
    int count = 0;
    for (Instant start = later(hour, results->published.from);
         start < earlier(hour + HOUR, results->published.to); start += market_length(market), count++) {
        const Outcome *outcome = results_at(results, start, call->error);
        if (!outcome)
            return false;
        sum += outcome->system_price;
    }
    *cell = count ? cell_number(published(sum / count)) : cell_empty();
    return true;
}

static void add_hour(const Call *call, Instant hour, Cell fmm, Cell rtd)
{
    const Outcome *dam = hour < engine_published(call->engine, MARKET_DAM).to
                             ? history_at(engine_history(call->engine), TRACK_DAM, hour)
                             : NULL;
    const Outcome none = {
        .load_mw = NAN, .shortage_mw = NAN, .system_price = NAN, .reserve_mw = NAN, .required_mw = NAN};
    double ruc_mw = dam ? 0 : NAN;
    dam = dam ? dam : &none;
    EACH (const RucAward, award, dam->ruc_awards)
        ruc_mw += award->mw;
    TABLE_ADD(call->table, cell_time(call->arena, hour), cell_number(hour_ending(hour)),
              cell_number(dam->system_price), fmm, rtd,
              cell_number(published(dam->load_mw - dam->shortage_mw)), cell_number(published(ruc_mw)),
              cell_number(dam->ruc_short_mw > dam->shortage_mw ? dam->ruc_short_mw : dam->shortage_mw));
}

bool handle_hours(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME}, {"hour_ending", COLUMN_INTEGER},
                                     {"dam", COLUMN_PRICE},  {"fmm", COLUMN_PRICE},
                                     {"rtd", COLUMN_PRICE},  {"cleared_mw", COLUMN_MW},
                                     {"ruc_mw", COLUMN_MW},  {"short_mw", COLUMN_MW}};
    Instant first =
        hour_start(later(engine_published(call->engine, MARKET_RTD).from, call->now - HOURS_BACK * HOUR));
    Instant end = call->grid->uses.day_ahead ? engine_published(call->engine, MARKET_DAM).to
                                             : engine_published(call->engine, MARKET_FMM).to;
    TABLE_START(call->table, columns);
    for (Instant hour = first; hour < end; hour += HOUR) {
        Cell fmm, rtd;
        if (!mean_price(call, MARKET_FMM, hour, &fmm) || !mean_price(call, MARKET_RTD, hour, &rtd))
            return false;
        add_hour(call, hour, fmm, rtd);
    }
    return true;
}

/* A start binds once no later run could order it in time (34.3.2). */
static void add_change(const Call *call, const Outcome *plan, Instant time, int r, bool starts)
{
    const Resource *resource = &call->grid->resources.items[r];
    const History *history = engine_history(call->engine);
    Instant decided = engine_published(call->engine, MARKET_FMM).to;
    bool binding = time < decided || (starts && time - (Instant)(resource->start_minutes * MINUTE) <
                                                    order_publication(call->desk, MARKET_FMM, decided));
    Process by = plan == history_at(history, TRACK_FMM, time)           ? PROCESS_FMM
                 : plan == history_at(history, TRACK_STUC, time)        ? PROCESS_STUC
                 : plan->states[r].status == UNIT_RUC                   ? PROCESS_RUC
                 : time < engine_published(call->engine, MARKET_DAM).to ? PROCESS_IFM
                                                                        : PROCESS_ELC;
    TABLE_ADD(call->table, cell_text(resource->name), cell_text(starts ? "start" : "stop"),
              cell_time(call->arena, time), cell_text(processes[by].word),
              cell_text(binding ? "binding" : "advisory"), cell_number(resource->pmax),
              cell_number(resource->start_minutes));
}

bool handle_commitments(Call *call)
{
    static const Column columns[] = {
        {"resource"}, {"action"},          {"time", COLUMN_TIME},           {"run"},
        {"status"},   {"pmax", COLUMN_MW}, {"start_minutes", COLUMN_NUMBER}};
    const History *history = engine_history(call->engine);
    const Outcome *before = call_current(call, MARKET_RTD);
    TABLE_START(call->table, columns);
    if (!before)
        return false;
    Instant time = market_interval(MARKET_FMM, call->now).to;
    for (const Outcome *plan; time < case_span(call->grid).to && (plan = history_plan(history, time));
         time += market_length(MARKET_FMM), before = plan) {
        /* Beyond the real-time runs, a start or stop is one between two hours of the day-ahead schedule. */
        const Outcome *earlier_hour = history_at(history, TRACK_DAM, time - 1);
        before = plan == history_at(history, TRACK_DAM, time) && earlier_hour ? earlier_hour : before;
        for (int r = 0; plan != before && r < call->grid->resources.count; r++)
            if (plan_has_on(plan, call->grid, r) != plan_has_on(before, call->grid, r))
                add_change(call, plan, time, r, plan_has_on(plan, call->grid, r));
    }
    return true;
}
