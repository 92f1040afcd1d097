/* Plans and orders load shed that relieves a line, and warns when restoring load would overload it again. */
#include "backend/handlers/emergency/line_shed.h"

#include "backend/analysis/shed_relief.h"
#include "backend/analysis/solved_interval.h"
#include "backend/handlers/network/lines.h"
#include "backend/operations/line_shed.h"
#include "backend/operations/rotation.h"

typedef struct {
    LineNeed need;
    Loading loading; /* with the flow of the need */
    bool has_orders_under_way;
} Relief;

/* The flow starts from RTD's demand, and takes in the orders for lines that RTD has yet to see. */
static Relief relief_of(const Call *call, const FlowsNow *flows, int limit)
{
    GridState state = flows->state;
    state.demand_mw = outcome_demand(call->arena, call->grid, flows->current);
    Loading loading = loading_of(
        &state, loading_flows(state.network, call->arena, state.output_mw, state.demand_mw), limit);
    const double *effectiveness =
        shed_relief_by_bus(state.network, call->arena, limit, loading.flow_mw < 0 ? -1 : 1, state.output_mw);
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    double coming_mw = 0;
    EACH (const Feeders, feeders, rotation.feeders)
        coming_mw += effectiveness[feeders->out.bus] * (double)feeders->out.shed / 10;
    EACH (const BusCut, cut, flows->current->bus_cuts)
        coming_mw -=
            effectiveness[cut->bus] *
            (cut->mw < cut->of_mw ? cut->mw
                                  : fmax(cut->mw, (double)rotation_shed_at(&rotation, cut->bus) / 10));
    loading.flow_mw = fabs(loading.flow_mw) - coming_mw;
    return (Relief){{limit, call_limit_name(call, limit), loading.flow_mw, effectiveness},
                    loading,
                    fabs(coming_mw) >= 0.05};
}

static double percent_of_limit(const Relief *relief, double flow_mw)
{
    return isfinite(relief->loading.limit_mw) ? round(1000 * flow_mw / fmax(relief->loading.limit_mw, 1)) / 10
                                              : NAN;
}

/* Returns "617 MW (123%)". */
static const char *flow_in_words(const Call *call, const Relief *relief, double flow_mw)
{
    double percent = percent_of_limit(relief, flow_mw);
    return arena_printf(call->arena, "%s MW%s", number_mw(flow_mw).text,
                        isnan(percent) ? "" : arena_printf(call->arena, " (%.0f%%)", percent));
}

/* Each row has the line's flow once that bus, and those above it, have shed. Returns the last of these. */
static double show_buses(const Call *call, const Relief *relief, const Change *change)
{
    static const Column columns[] = {{"area"},
                                     {"bus"},
                                     {"mw", COLUMN_MW},
                                     {"effectiveness", COLUMN_NUMBER},
                                     {"relief_mw", COLUMN_MW},
                                     {"flow_mw", COLUMN_MW},
                                     {"percent", COLUMN_MW}};
    double flow_mw = relief->need.flow_mw;
    TABLE_START(call->table, columns);
    EACH (const BusShed, each, change->shed.buses) {
        const Bus *bus = &call->grid->buses.items[each->bus];
        double mw = (double)each->shed / 10, effectiveness = relief->need.effectiveness[each->bus];
        flow_mw -= mw * effectiveness;
        TABLE_ADD(call->table, cell_text(call->grid->areas.items[bus->area].name), cell_text(bus->name),
                  cell_number(mw), cell_number(round(1000 * effectiveness) / 1000),
                  cell_number(published(mw * effectiveness)), cell_number(published(flow_mw)),
                  cell_number(percent_of_limit(relief, flow_mw)));
    }
    return flow_mw;
}

static void note_relief(const Call *call, const Relief *relief, ShedTiers tiers, double mw, double after_mw)
{
    const LineNeed *need = &relief->need;
    double excess_mw = loading_excess_mw(relief->loading),
           needed_mw = ceil(line_shed_needed_mw(tiers, excess_mw) - 1e-3);
    notes_add(call->notes, "This takes %s from %s%s to %s: %.2f MW of relief for each MW shed.", need->name,
              flow_in_words(call, relief, need->flow_mw),
              relief->has_orders_under_way ? ", once earlier orders are carried out," : "",
              flow_in_words(call, relief, after_mw), (need->flow_mw - after_mw) / mw);
    if (excess_mw == 0)
        notes_add(call->notes, "WARNING: the line is within its limit with no more load shed.");
    else if (isinf(needed_mw))
        notes_add(call->notes,
                  "WARNING: the line stays overloaded, as it would with all the load that helps it shed.");
    else if (after_mw > relief->loading.limit_mw + 0.05)
        notes_add(call->notes, "WARNING: the line stays overloaded. %s MW would bring it to its limit.",
                  number_mw(needed_mw).text);
    else if (mw > needed_mw)
        notes_add(call->notes, "%s MW would be enough to bring it to its limit.", number_mw(needed_mw).text);
}

bool shed_for_line(const Call *call, Change *change)
{
    double mw = request_number(call->request, "mw", 0);
    FlowsNow flows;
    int limit = 0;
    if (request_text(call->request, "area") || request_text(call->request, "deficiency"))
        return FAIL(call->error,
                    "--line sheds wherever it relieves the line, so give no --area or --deficiency with it");
    if (!limit_named(call->grid, request_text(call->request, "line"), request_text(call->request, "after"),
                     &limit, call->error) ||
        !call_flows_now(call, &flows))
        return false;
    Relief relief = relief_of(call, &flows, limit);
    if (relief.need.flow_mw < 0.05)
        return FAIL(call->error, "%s %s, so no load shed relieves it", relief.need.name,
                    line_status(&flows, limit).state == LINE_OUT ? "is out of service" : "has no flow left");
    ShedTiers tiers = line_shed_tiers(call->desk, call->arena, &relief.need, call->now);
    if (!line_shed_plan(call->desk, call->arena, &relief.need, tiers, mw, change, call->error))
        return false;
    note_relief(call, &relief, tiers, mw, show_buses(call, &relief, change));
    return true;
}

bool warn_of_lines(const Call *call, const Change *change)
{
    BusSheds buses = change->shed.buses;
    FlowsNow flows;
    if (buses.count <= 0)
        return true;
    if (!call_flows_now(call, &flows))
        return false;
    for (int i = 0; i < buses.count; i++) {
        int first = 0;
        while (buses.items[first].limit != buses.items[i].limit)
            first++;
        if (first < i)
            continue;
        Relief relief = relief_of(call, &flows, buses.items[i].limit);
        EACH (const BusShed, each, buses)
            relief.loading.flow_mw -= relief.need.effectiveness[each->bus] * (double)each->shed / 10;
        if (loading_excess_mw(relief.loading) > 0)
            notes_add(call->notes,
                      "WARNING: this load was shed for %s, which it takes to %s unless units relieve it.",
                      relief.need.name, flow_in_words(call, &relief, relief.loading.flow_mw));
    }
    return true;
}
