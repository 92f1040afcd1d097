/* Shows the current prices of every node on the board, and one node's recent and coming prices in the
 * chart. */
#include "backend/handlers/markets/trend.h"

#include "backend/handlers/feeds/oasis_board.h"
#include "backend/market/timeline.h"

_Static_assert((int)TREND_INTERVALS <= (int)RESULT_SLOTS, "a trend's outcomes are all in memory at once");

static const Column board_columns[] = {
    {"node"},
    {"kind"},
    {"area"},
    {"fmm", COLUMN_PRICE},
    {"rtd", COLUMN_PRICE},
    {"change", COLUMN_PRICE},
    {"energy", COLUMN_PRICE},
    {"congestion", COLUMN_PRICE},
    {"loss", COLUMN_PRICE},
    {"fmm_energy", COLUMN_PRICE},
    {"fmm_congestion", COLUMN_PRICE},
    {"fmm_loss", COLUMN_PRICE},
    {"trend", COLUMN_TREND},
    {"dam", COLUMN_PRICE},
    {"source"},
};

static void add_node(const Call *call, int node, const Outcome *dam, const Outcome *fmm,
                     const Outcome *const *history, int count)
{
    const Case *grid = call->grid;
    const Outcome *rtd = history[count - 1];
    bool is_lap = node < grid->areas.count;
    double trend[TREND_INTERVALS];
    for (int i = 0; i < count; i++)
        trend[i] = history[i]->lmp[node];
    TABLE_ADD(
        call->table, cell_text(grid->node_names.list.items[node]), cell_text(is_lap ? "lap" : "bus"),
        cell_text(grid->areas.items[is_lap ? node : grid->buses.items[node - grid->areas.count].area].name),
        cell_number(fmm->lmp[node]), cell_number(rtd->lmp[node]),
        count > 1 ? cell_number(rtd->lmp[node] - history[count - 2]->lmp[node]) : cell_empty(),
        cell_number(rtd->energy[node]), cell_number(outcome_congestion(rtd, node)),
        cell_number(rtd->loss[node]), cell_number(fmm->energy[node]),
        cell_number(outcome_congestion(fmm, node)), cell_number(fmm->loss[node]),
        cell_trend(call->arena, trend, count, LEAST_TREND_SPAN),
        dam ? cell_number(dam->lmp[node]) : cell_empty(), cell_text("market"));
}

static bool add_own_nodes(const Call *call)
{
    Results *results = engine_results(call->engine, MARKET_RTD);
    const Outcome *fmm = call_current(call, MARKET_FMM), *rtd = call_current(call, MARKET_RTD),
                  *history[TREND_INTERVALS];
    if (!fmm || !rtd)
        return false;
    Instant length = market_length(MARKET_RTD);
    int count =
        1 + (int)later(0, earlier(TREND_INTERVALS - 1, (rtd->start - results->published.from) / length));
    history[count - 1] = rtd;
    for (int i = 0; i < count - 1; i++) {
        history[i] = results_at(results, rtd->start - (count - 1 - i) * length, call->error);
        if (!history[i])
            return false;
    }
    const Outcome *dam = history_at(engine_history(call->engine), TRACK_DAM, rtd->start);
    for (int node = 0; node < case_node_count(call->grid); node++)
        add_node(call, node, dam, fmm, history, count);
    return true;
}

bool handle_board(Call *call)
{
    TABLE_START(call->table, board_columns);
    return (engine_follower(call->engine) || add_own_nodes(call)) && oasis_add_to_board(call);
}

/* Sets the market's price at `time` and whether it is binding, or leaves both empty. */
static bool chart_cells(const Call *call, Market market, int node, Instant time, Cell cells[2])
{
    Results *results = engine_results(call->engine, market);
    cells[0] = cells[1] = cell_empty();
    if (!window_holds(results_span(results, true), time))
        return true;
    const Outcome *outcome = results_at(results, market_interval(market, time).from, call->error);
    if (outcome) {
        cells[0] = cell_number(outcome->lmp[node]);
        cells[1] = cell_text(time < results->published.to ? "binding" : "advisory");
    }
    return outcome;
}

bool handle_chart(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME}, {"node"},       {"fmm", COLUMN_PRICE}, {"fmm_status"},
        {"rtd", COLUMN_PRICE},  {"rtd_status"}, {"dam", COLUMN_PRICE}, {"source"},
    };
    int node = 0;
    const char *name = request_text(call->request, "node");
    TABLE_START(call->table, columns);
    if (names_find(&call->grid->node_names, name) < 0 && !oasis_add_to_chart(call, name))
        return false;
    if (engine_follower(call->engine) || call->table->rows.count)
        return true;
    if (!call_node(call, &node))
        return false;
    Window span = results_span(engine_results(call->engine, MARKET_RTD), true);
    Instant first = later(span.from, market_interval(MARKET_RTD, call->now).from - CHART_HOURS * HOUR);
    for (Instant time = first; time < span.to; time += market_length(MARKET_RTD)) {
        const Outcome *dam = history_at(engine_history(call->engine), TRACK_DAM, time);
        Cell fmm[2], rtd[2];
        if (!chart_cells(call, MARKET_FMM, node, time, fmm) ||
            !chart_cells(call, MARKET_RTD, node, time, rtd))
            return false;
        TABLE_ADD(call->table, cell_time(call->arena, time),
                  cell_text(call->grid->node_names.list.items[node]), fmm[0], fmm[1], rtd[0], rtd[1],
                  dam ? cell_number(dam->lmp[node]) : cell_empty(), cell_text("market"));
    }
    return true;
}
