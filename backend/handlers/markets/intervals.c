/* Lists the published prices, dispatch, demand, binding constraints and power balance over a range of
 * intervals. */
#include "backend/grid/limits.h"
#include "backend/handlers/feeds/oasis.h"
#include "backend/handlers/markets/interval_rows.h"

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
    if (request_text(call->request, "source") && text_same(request_text(call->request, "source"), "oasis"))
        return oasis_prices(call);
    TABLE_START(call->table, columns);
    return call_node(call, &node) &&
           interval_rows_add(call, (IntervalRows){add_prices, node, case_node_count(call->grid),
                                                  .prices = !request_text(call->request, "original")});
}

static void add_dispatch(const Call *call, const Interval *interval)
{
    for (int r = interval->first; r < interval->end; r++)
        TABLE_ADD(call->table, interval->start, cell_text(call->grid->resources.items[r].name),
                  cell_number(interval->outcome->mw[r]), interval->status,
                  call_state_cell(interval->outcome, r), call_stored_cell(call, interval->outcome, r));
}

bool handle_dispatch(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME},   {"resource"}, {"mw", COLUMN_MW}, {"status"}, {"state"},
        {"stored_mwh", COLUMN_MW}};
    int resource = -1;
    TABLE_START(call->table, columns);
    return call_name(call, "resource", &call->grid->resource_names, &resource) &&
           interval_rows_add(
               call, (IntervalRows){add_dispatch, resource, call->grid->resources.count, .zeros = true});
}

static void add_demand(const Call *call, const Interval *interval)
{
    for (int a = 0; a < call->grid->areas.count; a++)
        TABLE_ADD(call->table, interval->start, cell_text(call->grid->areas.items[a].name),
                  cell_number(interval->outcome->area_mw[a]), cell_number(interval->outcome->lmp[a]),
                  interval->status);
}

bool handle_demand(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME}, {"area"}, {"mw", COLUMN_MW}, {"lmp", COLUMN_PRICE}, {"status"}};
    TABLE_START(call->table, columns);
    return interval_rows_add(call, (IntervalRows){add_demand, -1, call->grid->areas.count});
}

static void add_constraints(const Call *call, const Interval *interval)
{
    const Case *grid = call->grid;
    EACH (const Constraint, constraint, interval->outcome->constraints) {
        Limit limit = limit_numbered(grid, constraint->limit);
        const Branch *branch = limit.branch;
        TABLE_ADD(call->table, interval->start, cell_text(branch ? branch->name : limit.path->name),
                  cell_text(branch ? grid->buses.items[branch->from].name : NULL),
                  cell_text(branch ? grid->buses.items[branch->to].name : NULL), cell_text(limit.after),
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
    return interval_rows_add(call, (IntervalRows){add_constraints, -1, 1});
}

static void add_balance(const Call *call, const Interval *interval)
{
    const Outcome *outcome = interval->outcome;
    bool day_ahead = interval->market == MARKET_DAM;
    TABLE_ADD(call->table, interval->start, cell_number(outcome->load_mw), cell_number(outcome->shed_mw),
              cell_number(outcome->adjustment_mw), cell_number(outcome_loss_mw(outcome)),
              cell_number(outcome->supply_mw), cell_number(outcome->shortage_mw),
              cell_number(outcome->surplus_mw), cell_number(outcome->reserve_mw),
              cell_number(outcome->required_mw), cell_number(outcome->system_price), interval->status,
              cell_number(outcome->headroom_mw), cell_number(outcome->cut_mw),
              outcome->bid_cap > 0 ? cell_number(outcome->bid_cap) : cell_empty(),
              day_ahead ? cell_number(outcome->ruc_target_mw) : cell_empty(),
              day_ahead ? cell_number(outcome->ruc_short_mw) : cell_empty());
}

bool handle_balance(Call *call)
{
    static const Column columns[] = {
        {"start", COLUMN_TIME},       {"load_mw", COLUMN_MW},      {"shed_mw", COLUMN_MW},
        {"adjustment_mw", COLUMN_MW}, {"loss_mw", COLUMN_MW},      {"supply_mw", COLUMN_MW},
        {"shortage_mw", COLUMN_MW},   {"surplus_mw", COLUMN_MW},   {"reserve_mw", COLUMN_MW},
        {"required_mw", COLUMN_MW},   {"price", COLUMN_PRICE},     {"status"},
        {"headroom_mw", COLUMN_MW},   {"cut_mw", COLUMN_MW},       {"bid_cap", COLUMN_PRICE},
        {"ruc_target_mw", COLUMN_MW}, {"ruc_short_mw", COLUMN_MW},
    };
    TABLE_START(call->table, columns);
    return interval_rows_add(call, (IntervalRows){add_balance, -1, 1});
}
