/* Shows one bus with its lines, units and load. Every MW is counted into the bus, so they sum to zero. */
#include "backend/handlers/network/lines.h"
#include "backend/handlers/network/place.h"
#include "backend/operations/rotation.h"
#include "common/dollars.h"

/* Less than this is rounding. */
#define NOTICEABLE_MW 0.05

static const Column columns[] = {{"bus"},
                                 {"kind"},
                                 {"line"},
                                 {"after"},
                                 {"neighbour"},
                                 {"resource"},
                                 {"mw", COLUMN_MW},
                                 {"limit_mw", COLUMN_MW},
                                 {"percent", COLUMN_MW},
                                 {"lmp", COLUMN_PRICE},
                                 {"shadow_price", COLUMN_PRICE},
                                 {"state"}};

typedef struct {
    const Call *call;
    const FlowsNow *flows;
    int bus;
} Station;

static Cell bus_cell(const Station *station, int bus)
{
    return cell_text(bus < 0 ? NULL : station->call->grid->buses.items[bus].name);
}

/* Returns 1 if a branch's flow counts into the station, -1 if out of it, and 0 if the branch is elsewhere. */
static int inward_sign(const Station *station, int number)
{
    const Branch *branch = &station->call->grid->branches.items[number];
    return (branch->to == station->bus) - (branch->from == station->bus);
}

/* Adds a row for a limit if one of its branches ends at the station. */
static void add_line(const Station *station, const char *kind, const LineStatus *status)
{
    const Case *grid = station->call->grid;
    Limit limit = limit_numbered(grid, status->limit);
    FlowTerms terms = limit_branches(station->call->arena, grid, status->limit);
    EACH (const FlowTerm, term, terms) {
        const Branch *branch = &grid->branches.items[term->branch];
        int sign = inward_sign(station, term->branch), far_end = sign > 0 ? branch->from : branch->to;
        if (!sign)
            continue;
        TABLE_ADD(station->call->table, bus_cell(station, station->bus), cell_text(kind),
                  cell_text(limit_name(limit)), cell_text(limit.after), bus_cell(station, far_end),
                  cell_empty(),
                  cell_number(published(status->loading.flow_mw * copysign(1, sign * term->weight))),
                  finite_cell(status->loading.limit_mw), cell_number(status->percent),
                  cell_number(place_lmp(station->flows, far_end)), cell_number(status->shadow_price),
                  cell_text(line_state_word(status->state)));
        return;
    }
}

/* The station's branches come in the case's order, so that they keep their places. After them come the paths
 * and the limits after a contingency that they are part of, where those are abnormal. */
static void add_lines(const Station *station)
{
    int branches = station->call->grid->branches.count;
    LineStatuses abnormal = lines_abnormal(station->flows, station->call->arena);
    for (int l = 0; l < branches; l++)
        if (inward_sign(station, l))
            add_line(station, "line", (LineStatus[]){line_status(station->flows, l)});
    EACH (const LineStatus, status, abnormal)
        if (status->limit >= branches)
            add_line(station, "limit", status);
}

static void add_equipment(const Station *station, const char *kind, const Resource *unit, double mw,
                          Cell state)
{
    double most_mw = unit ? unit->pmax : NAN;
    TABLE_ADD(station->call->table, bus_cell(station, station->bus), cell_text(kind), cell_empty(),
              cell_empty(), cell_empty(), cell_text(unit ? unit->name : NULL), cell_number(published(mw)),
              cell_number(most_mw), cell_number(most_mw > 0 ? round(1000 * mw / most_mw) / 10 : NAN),
              cell_number(place_lmp(station->flows, station->bus)), cell_empty(), state);
}

static Cell unit_state(const Station *station, int resource)
{
    const Call *call = station->call;
    Window moment = {call->now, call->now + 1};
    Overrides overrides = desk_overrides(call->desk, call->arena, MARKET_RTD, moment);
    EACH (const Override, override, overrides)
        if (override->kind == OVERRIDE_OUTAGE && override->resource == resource)
            return cell_text("out");
    return call_state_cell(station->flows->current, resource);
}

static Cell load_state(const Station *station)
{
    const Call *call = station->call;
    Rotation rotation = rotation_at(call->desk, call->arena, call->now);
    double shed_mw = (double)rotation_shed_at(&rotation, station->bus) / 10;
    return cell_text(shed_mw > 0 ? arena_printf(call->arena, "%s MW shed", number_mw(shed_mw).text) : NULL);
}

static double inflow_mw(const Station *station)
{
    double mw = 0;
    for (int l = 0; l < station->call->grid->branches.count; l++)
        mw += inward_sign(station, l) * station->flows->flow_mw[l];
    return mw;
}

/* The DC model spreads losses, and whatever supply and demand are apart, over the load. */
static void add_units_and_load(const Station *station)
{
    const Case *grid = station->call->grid;
    const FlowsNow *flows = station->flows;
    double load_mw = flows->state.demand_mw[station->bus],
           rest_mw = load_mw - inflow_mw(station) - place_generation_mw(flows, station->bus);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        if (unit->bus == station->bus)
            add_equipment(station, resource_types[unit->type].word, unit, flows->state.output_mw[r],
                          unit_state(station, r));
    }
    if (grid->buses.items[station->bus].load_mw != 0)
        add_equipment(station, "load", NULL, -load_mw, load_state(station));
    if (fabs(rest_mw) >= NOTICEABLE_MW)
        add_equipment(station, rest_mw < 0 ? "losses" : "shortfall", NULL, rest_mw, cell_empty());
}

static void note_summary(const Station *station)
{
    const Call *call = station->call;
    const FlowsNow *flows = station->flows;
    const Bus *bus = &call->grid->buses.items[station->bus];
    const Network *network = flows->state.network;
    int island = network->island_of[station->bus];
    double mw = inflow_mw(station), lmp = place_lmp(flows, station->bus);
    bool is_cut_off =
        2 * network->island_size[island] <= call->grid->buses.count && network->island_count > 1;
    notes_add(call->notes, "%s (%s)%s: load %s, units %s, %s %s MW. RTD %s.", bus->name,
              call->grid->areas.items[bus->area].name, is_cut_off ? " is CUT OFF from the grid" : "",
              number_grouped(flows->state.demand_mw[station->bus], 0).text,
              number_grouped(place_generation_mw(flows, station->bus), 0).text,
              mw <= -0.5 ? "net out" : "net in", number_grouped(fabs(mw), 0).text,
              dollars_grouped(lmp, 2).text);
}

/* With no name, the station is the one that the worst line feeds. */
static int bus_in_most_trouble(const Call *call, const FlowsNow *flows)
{
    if (!call->grid->branches.count)
        return 0;
    LineStatus worst = line_status(flows, 0);
    for (int l = 1; l < call->grid->branches.count; l++) {
        LineStatus status = line_status(flows, l);
        worst = line_is_worse(&status, &worst) ? status : worst;
    }
    return place_of_line(call, flows, worst.limit).bus;
}

bool handle_station(Call *call)
{
    const char *only = request_text(call->request, "only");
    FlowsNow flows;
    Place place;
    if (!call_flows_now(call, &flows) || !place_from_request(call, &flows, &place))
        return false;
    Station station = {call, &flows, place.bus < 0 ? bus_in_most_trouble(call, &flows) : place.bus};
    TABLE_START(call->table, columns);
    if (!only || text_same(only, "lines"))
        add_lines(&station);
    if (!only || text_same(only, "equipment"))
        add_units_and_load(&station);
    note_summary(&station);
    return true;
}
