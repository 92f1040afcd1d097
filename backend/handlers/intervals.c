/* prices, dispatch, constraints, balance: published results over a range of intervals */
#include "backend/grid/limits.h"
#include "backend/handlers/call.h"
#include "backend/market/timeline.h"

enum { MOST_ROWS = 1000000 };

/* One interval, with the cells that each of its rows starts and ends with. */
typedef struct {
    const Outcome *outcome;
    Cell start, status;
    int first, end; /* the nodes or resources that were asked for */
} Interval;

typedef void AddRows(const Call *call, const Interval *interval);

/* With neither end, the current interval. With --advisory, an open end reaches as far as the last run looked.
 */
static bool read_range(const Call *call, Market market, Window *range)
{
    bool has_from = request_text(call->request, "from"), has_to = request_text(call->request, "to");
    Window span = case_span(call->grid);
    *range = market_interval(market, earlier(call->now, span.to - 1));
    if (has_to)
        range->from = span.from;
    if (has_from || request_text(call->request, "advisory"))
        range->to = NEVER;
    if (!call_time(call, "from", &range->from) || !call_time(call, "to", &range->to))
        return false;
    if (has_from && range->to < range->from)
        return FAIL(call->error, "--to (%s) is before --from (%s)", time_label(range->to).text,
                    time_label(range->from).text);
    range->from = range->from < range->to ? market_interval(market, range->from).from : range->to;
    return true;
}

static bool check_size(const Call *call, Market market, Window range, int rows_each)
{
    Instant rows = (range.to - range.from) / market_length(market) * rows_each;
    return rows <= MOST_ROWS ||
           FAIL(call->error, "that is %s rows, and the limit is %s; ask for a shorter range, or for one name",
                number_mw((double)rows).text, number_mw(MOST_ROWS).text);
}

/* With day_ahead = no the schedules are zero. Otherwise there are none, as there is no day-ahead run. */
static bool walk_day_ahead(const Call *call, Window range, Interval interval, AddRows *add_zeros)
{
    Window span = case_span(call->grid);
    Outcome zeros = outcome_new(call->arena, call->grid, 0);
    if (call->grid->uses.day_ahead || !add_zeros) {
        notes_add(call->notes, "There are no day-ahead results: %s.",
                  call->grid->uses.day_ahead ? "this backend runs FMM and RTD only"
                                             : "the case has day_ahead = no");
        return true;
    }
    range = (Window){later(range.from, span.from), earlier(range.to, span.to)};
    if (!check_size(call, MARKET_DAM, range, interval.end - interval.first))
        return false;
    for (Instant start = range.from; start < range.to; start += HOUR)
        add_zeros(call, &(Interval){&zeros, cell_time(call->arena, start), cell_text("binding"),
                                    interval.first, interval.end});
    return true;
}

static void add_dispatch(const Call *call, const Interval *interval);

/* `only` is one of `count` nodes or resources, or -1 for all. */
static bool walk(const Call *call, int only, int count, AddRows *add_rows)
{
    Market market = (Market)request_choice(call->request, "market");
    Interval interval = {.first = max_int(0, only), .end = only < 0 ? count : only + 1};
    Window range;
    if (!read_range(call, market, &range))
        return false;
    if (market == MARKET_DAM)
        return walk_day_ahead(call, range, interval, add_rows == add_dispatch ? add_rows : NULL);
    Results *results = &call->engine->results[market];
    Window span = results_span(results, request_text(call->request, "advisory"));
    range = (Window){later(range.from, span.from), earlier(range.to, span.to)};
    if (range.from >= range.to)
        notes_add(call->notes, "Nothing is published for that range; the results run from %s to %s.",
                  time_label(span.from).text, time_label(span.to).text);
    if (!check_size(call, market, range, interval.end - interval.first))
        return false;
    for (Instant start = range.from; start < range.to; start += market_length(market)) {
        interval.outcome = results_at(results, start, call->error);
        if (!interval.outcome)
            return false;
        interval.start = cell_time(call->arena, start);
        interval.status = cell_text(start >= results->published.to             ? "advisory"
                                    : interval.outcome->basis == BASIS_CLEARED ? "binding"
                                                                               : "fallback");
        add_rows(call, &interval);
    }
    return true;
}

static void add_prices(const Call *call, const Interval *interval)
{
    const Outcome *outcome = interval->outcome;
    for (int node = interval->first; node < interval->end; node++)
        TABLE_ADD(call->table, interval->start, cell_text(call->grid->node_names.list.items[node]),
                  cell_number(outcome->lmp[node]), cell_number(outcome->energy[node]),
                  cell_number(outcome_congestion(outcome, node)), cell_number(outcome->loss[node]),
                  interval->status);
}

bool handle_prices(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME},
        {"node"},
        {"lmp", COLUMN_PRICE},
        {"energy", COLUMN_PRICE},
        {"congestion", COLUMN_PRICE},
        {"loss", COLUMN_PRICE},
        {"status"},
    };
    int node = -1;
    TABLE_START(call->table, columns);
    return call_node(call, &node) && walk(call, node, case_node_count(call->grid), add_prices);
}

static void add_dispatch(const Call *call, const Interval *interval)
{
    for (int r = interval->first; r < interval->end; r++)
        TABLE_ADD(call->table, interval->start, cell_text(call->grid->resources.items[r].name),
                  cell_number(interval->outcome->mw[r]), interval->status);
}

bool handle_dispatch(Call *call)
{
    static const Column columns[] = {{"start", COLUMN_TIME}, {"resource"}, {"mw", COLUMN_MW}, {"status"}};
    int resource = -1;
    TABLE_START(call->table, columns);
    return call_name(call, "resource", &call->grid->resource_names, &resource) &&
           walk(call, resource, call->grid->resources.count, add_dispatch);
}

static void add_constraints(const Call *call, const Interval *interval)
{
    const Case *grid = call->grid;
    EACH (const Constraint, constraint, interval->outcome->constraints) {
        Limit limit = limit_numbered(grid, constraint->limit);
        const Branch *branch = limit.branch;
        TABLE_ADD(call->table, interval->start, cell_text(branch ? branch->name : limit.path->name),
                  cell_text(branch ? grid->buses.items[branch->from].name : NULL),
                  cell_text(branch ? grid->buses.items[branch->to].name : NULL),
                  cell_text(limit.contingency ? limit.contingency->name : NULL),
                  cell_number(constraint->flow_mw), cell_number(constraint->limit_mw),
                  cell_number(constraint->shadow_price),
                  cell_text(constraint_is_relaxed(constraint) ? "relaxed" : "at-limit"), interval->status);
    }
}

bool handle_constraints(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME},
        {"branch"},
        {"from"},
        {"to"},
        {"contingency"},
        {"flow_mw", COLUMN_MW},
        {"limit_mw", COLUMN_MW},
        {"shadow_price", COLUMN_PRICE},
        {"state"},
        {"status"},
    };
    TABLE_START(call->table, columns);
    return walk(call, -1, 1, add_constraints);
}

static void add_balance(const Call *call, const Interval *interval)
{
    const Outcome *outcome = interval->outcome;
    TABLE_ADD(call->table, interval->start, cell_number(outcome->load_mw), cell_number(outcome->shed_mw),
              cell_number(outcome->adjustment_mw), cell_number(outcome_loss_mw(outcome)),
              cell_number(outcome->supply_mw), cell_number(outcome->shortage_mw),
              cell_number(outcome->surplus_mw), cell_number(outcome->reserve_mw),
              cell_number(outcome->required_mw), cell_number(outcome->system_price), interval->status);
}

bool handle_balance(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME},       {"load_mw", COLUMN_MW},    {"shed_mw", COLUMN_MW},
        {"adjustment_mw", COLUMN_MW}, {"loss_mw", COLUMN_MW},    {"supply_mw", COLUMN_MW},
        {"shortage_mw", COLUMN_MW},   {"surplus_mw", COLUMN_MW}, {"reserve_mw", COLUMN_MW},
        {"required_mw", COLUMN_MW},   {"price", COLUMN_PRICE},   {"status"},
    };
    TABLE_START(call->table, columns);
    return walk(call, -1, 1, add_balance);
}
