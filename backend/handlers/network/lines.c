/* Lists the flow on each branch and path, and lists, sets, releases and ends the operator's flow limits
 * (27.5.6). */
#include "backend/handlers/network/lines.h"

#include <string.h>

#include "backend/engine/grid_now.h"
#include "backend/handlers/records.h"
#include "backend/operations/limit_order.h"

bool call_flows_now(const Call *call, FlowsNow *flows)
{
    GridNow now;
    if (!grid_now(call->engine, call->arena, &now, call->error))
        return false;
    const Network *network = topology_at(engine_spare_topology(call->engine), call->desk, call->arena,
                                         (Window){now.time, now.time + 1});
    *flows = (FlowsNow){{network, now.ratings, now.output_mw, now.demand_mw},
                        now.current,
                        loading_flows(network, call->arena, now.output_mw, now.demand_mw)};
    return true;
}

const char *call_limit_name(const Call *call, int number)
{
    return loading_name(call->arena, call->grid, number);
}

static void add_line(const Call *call, const FlowsNow *flows, int number)
{
    Limit limit = limit_numbered(flows->state.network->grid, number);
    LineStatus status = line_status(flows, number);
    Loading loading = status.loading;
    const Branch *branch = limit.branch;
    const Bus *buses = call->grid->buses.items;
    const char *enforced = loading.enforced_mw == loading.rating_mw ? NULL
                           : isinf(loading.enforced_mw)             ? "released"
                                                                    : "set";
    TABLE_ADD(call->table, cell_text(limit_name(limit)), cell_text(branch ? buses[branch->from].name : NULL),
              cell_text(branch ? buses[branch->to].name : NULL), cell_text(limit.after),
              cell_number(published(loading.flow_mw)), finite_cell(loading.limit_mw),
              cell_number(status.percent), cell_number(published(loading_excess_mw(loading))),
              cell_number(status.shadow_price), cell_text(line_state_word(status.state)), cell_text(enforced),
              finite_cell(loading.rating_mw));
}

bool handle_lines(Call *call)
{
    static const Column columns[] = {
        {"line"},
        {"from"},
        {"to"},
        {"after"},
        {"flow_mw", COLUMN_MW},
        {"limit_mw", COLUMN_MW},
        {"percent", COLUMN_MW},
        {"excess_mw", COLUMN_MW},
        {"shadow_price", COLUMN_PRICE},
        {"state"},
        {"enforced"},
        {"rating_mw", COLUMN_MW},
    };
    FlowsNow flows;
    if (!call_flows_now(call, &flows))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Constraint, constraint, flows.current->constraints)
        if (constraint->limit >= loading_count(call->grid))
            add_line(call, &flows, constraint->limit);
    for (int number = 0; number < loading_count(call->grid); number++)
        add_line(call, &flows, number);
    return request_text(call->request, "sort") ||
           table_select(call->table, (Selection){.sort = "-percent"}, call->error);
}

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"line"},
    {"after"},
    {"order"},
    {"limit_mw", COLUMN_MW},
    {"reverse_mw", COLUMN_MW},
    {"rating_mw", COLUMN_MW},
    {"ground"},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"user"},
};

static bool is_limit_order(RecordKind kind)
{
    return kind == RECORD_LIMIT;
}

static void add_order(const Call *call, const Record *order)
{
    Limit limit = limit_numbered(call->grid, order->limit_order.limit);
    TABLE_ADD(
        call->table, cell_number(order->id), cell_text(limit_name(limit)), cell_text(limit.after),
        cell_text(isinf(order->limit_order.min_mw) && isinf(order->limit_order.max_mw) ? "released" : "set"),
        finite_cell(order->limit_order.max_mw), finite_cell(limit.path ? -order->limit_order.min_mw : NAN),
        finite_cell(limit.most_mw), cell_text(limit_grounds[order->limit_order.ground].word),
        cell_time(call->arena, order->window.from), cell_time(call->arena, order->window.to),
        cell_text(order->reason), record_state_cell(call, order), cell_text(order->user));
}

static const RecordTable limit_table = {columns, COUNT(columns), is_limit_order, add_order};

bool handle_limits(Call *call)
{
    return records_list(call, &limit_table);
}

static bool read_limit(const Call *call, const Record *order, double *mw)
{
    const char *text = request_text(call->request, "mw");
    Limit limit = limit_numbered(call->grid, order->limit_order.limit);
    double rating_mw = request_text(call->request, "reverse") ? -limit.least_mw : limit.most_mw;
    bool is_share = text_ends(text, "%");
    if (!number_parse_typed(text_trim(arena_slice(call->arena, text, strlen(text) - is_share)), mw))
        return FAIL(call->error, "mw: '%s' is neither a number nor a share such as 90%%",
                    error_excerpt(text).text);
    *mw = is_share ? round(*mw * rating_mw / 10) / 10 : *mw;
    return isfinite(*mw) ||
           FAIL(call->error, "%s has no rating to take a share of; give the MW", limit_name(limit));
}

static bool order_limit(Call *call, bool releases)
{
    Record order;
    double mw = INFINITY;
    if (!record_from_request(call, RECORD_LIMIT, &order) ||
        !limit_named(call->grid, request_text(call->request, "line"), request_text(call->request, "after"),
                     &order.limit_order.limit, call->error) ||
        (!releases && !read_limit(call, &order, &mw)))
        return false;
    order.limit_order.ground = (LimitGround)request_choice(call->request, "ground");
    if (!limit_order_open(call->desk, order, mw, request_text(call->request, "reverse"), call->now,
                          &call->effect.change, call->error))
        return false;
    if (releases)
        notes_add(call->notes, "The markets will not see this limit, so an overload is yours to relieve by "
                               "exceptional dispatch (27.5.6).");
    return records_show_change(call, &limit_table);
}

bool handle_limit_set(Call *call)
{
    return order_limit(call, false);
}

bool handle_limit_release(Call *call)
{
    return order_limit(call, true);
}

bool handle_limit_end(Call *call)
{
    return records_end(call, RECORD_LIMIT, &limit_table);
}
