/* The commands `contingency enforce`, `enforcements` and `enforcement end`. */
#include "backend/grid/lodf.h"
#include "backend/handlers/call.h"
#include "backend/handlers/records.h"
#include "backend/operations/enforcement.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"contingency"},
    {"ground"},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"user"},
    {"warning"},
};

static const Network *network_for(const Call *call, const Record *order)
{
    Instant time = later(call->now, order->window.from);
    return topology_at(engine_spare_topology(call->engine), call->desk, call->arena,
                       (Window){time, time + 1});
}

static bool is_enforcement(RecordKind kind)
{
    return kind == RECORD_ENFORCEMENT;
}

/* An outage that came after the order can make its contingency split the network. */
static void add_enforcement(const Call *call, const Record *order)
{
    int contingency = order->enforcement.contingency;
    bool is_idle =
        record_is_open(call->desk, order, call->now) && lodf_splits(network_for(call, order), contingency);
    TABLE_ADD(call->table, cell_number(order->id), cell_text(contingency_name(call->grid, contingency)),
              cell_text(limit_grounds[order->enforcement.ground].word),
              cell_time(call->arena, order->window.from), cell_time(call->arena, order->window.to),
              cell_text(order->reason), record_state_cell(call, order), cell_text(order->user),
              cell_text(is_idle ? "not enforced while it would split the network" : NULL));
}

static const RecordTable enforcement_table = {columns, COUNT(columns), is_enforcement, add_enforcement};

bool handle_enforcements(Call *call)
{
    return records_list(call, &enforcement_table);
}

bool handle_contingency_enforce(Call *call)
{
    Record order;
    if (!record_from_request(call, RECORD_ENFORCEMENT, &order) ||
        !limit_contingency_named(call->grid, request_text(call->request, "contingency"),
                                 &order.enforcement.contingency, call->error))
        return false;
    if (request_text(call->request, "ground"))
        order.enforcement.ground = (LimitGround)request_choice(call->request, "ground");
    if (!enforcement_open(call->desk, network_for(call, &order), order, call->now, &call->effect.change,
                          call->error))
        return false;
    notes_add(
        call->notes,
        "The markets will dispatch so that the loss of %s leaves each branch within its emergency limit.",
        contingency_name(call->grid, order.enforcement.contingency));
    return records_show_change(call, &enforcement_table);
}

bool handle_enforcement_end(Call *call)
{
    return records_end(call, RECORD_ENFORCEMENT, &enforcement_table);
}
