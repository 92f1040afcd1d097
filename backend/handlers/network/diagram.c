/* Lists the stations and links of a one-line diagram with their present figures, and then the abnormal
 * lines. The client lays them out; see common/oneline/. */
#include "backend/analysis/outline.h"
#include "backend/handlers/network/lines.h"
#include "backend/handlers/network/place.h"
#include "common/oneline/oneline.h"

static const Column columns[] = {{"kind"},
                                 {"bus"},
                                 {"load_mw", COLUMN_MW},
                                 {"generation_mw", COLUMN_MW},
                                 {"lmp", COLUMN_PRICE},
                                 {"undrawn", COLUMN_INTEGER},
                                 {"from"},
                                 {"to"},
                                 {"circuits", COLUMN_INTEGER},
                                 {"circuits_out", COLUMN_INTEGER},
                                 {"line"},
                                 {"after"},
                                 {"flow_mw", COLUMN_MW},
                                 {"percent", COLUMN_MW},
                                 {"state"}};

enum { DRAWN = -2 };

typedef struct {
    const Call *call;
    const FlowsNow *flows;
    Corridors corridors;
    Outline outline;
    LineStatuses abnormal;
    const LineStatus **worst_limit; /* by branch: the worst abnormal limit that it is part of, or NULL */
    bool *is_drawn;                 /* by branch */
} Diagram;

static Cell bus_cell(const Diagram *diagram, int bus)
{
    return cell_text(bus < 0 ? NULL : diagram->call->grid->buses.items[bus].name);
}

static void mark_branches(Diagram *diagram)
{
    const Call *call = diagram->call;
    const Case *grid = diagram->flows->state.network->grid;
    diagram->worst_limit = NEW(call->arena, const LineStatus *, grid->branches.count);
    diagram->is_drawn = NEW(call->arena, bool, grid->branches.count);
    EACH (const LineStatus, status, diagram->abnormal) {
        FlowTerms terms = limit_branches(call->arena, grid, status->limit);
        EACH (const FlowTerm, term, terms)
            if (!diagram->worst_limit[term->branch])
                diagram->worst_limit[term->branch] = status;
    }
    EACH (const OutlineLink, link, diagram->outline.links)
        EACH (const int, c, link->corridors)
            EACH (const int, branch, diagram->corridors.all.items[*c].branches)
                diagram->is_drawn[*branch] = true;
}

/* Returns the station that stands for a line that is not drawn, or -1 if the line is outside the pocket. A
 * line that is drawn gives DRAWN. */
static int station_for(const Diagram *diagram, int limit)
{
    FlowTerms terms = limit_branches(diagram->call->arena, diagram->call->grid, limit);
    int station = -1;
    EACH (const FlowTerm, term, terms) {
        const Branch *branch = &diagram->call->grid->branches.items[term->branch];
        if (diagram->is_drawn[term->branch])
            return DRAWN;
        station = station < 0 ? diagram->outline.station_of[branch->to] : station;
        station = station < 0 ? diagram->outline.station_of[branch->from] : station;
    }
    return station;
}

/* Returns the worst abnormal line that ends at a station or that it stands for, or NULL. */
static const LineStatus *worst_line_at(const Diagram *diagram, int bus)
{
    const LineStatus *worst = NULL;
    EACH (const LineStatus, status, diagram->abnormal)
        if (!worst && station_for(diagram, status->limit) == bus)
            worst = status;
    EACH (const int, c, diagram->corridors.at_bus[bus])
        EACH (const int, branch, diagram->corridors.all.items[*c].branches) {
            const LineStatus *own = diagram->worst_limit[*branch];
            worst = own && (!worst || own < worst) ? own : worst;
        }
    return worst;
}

static void add_station(const Diagram *diagram, const char *kind, int bus)
{
    const LineStatus *worst = worst_line_at(diagram, bus);
    Limit limit = worst ? limit_numbered(diagram->call->grid, worst->limit) : (Limit){0};
    int undrawn = 0;
    EACH (const int, c, diagram->corridors.at_bus[bus])
        EACH (const int, branch, diagram->corridors.all.items[*c].branches)
            undrawn += !diagram->is_drawn[*branch];
    TABLE_ADD(diagram->call->table, cell_text(kind), bus_cell(diagram, bus),
              cell_number(published(diagram->flows->state.demand_mw[bus])),
              cell_number(published(place_generation_mw(diagram->flows, bus))),
              cell_number(place_lmp(diagram->flows, bus)), cell_number(undrawn), cell_empty(), cell_empty(),
              cell_empty(), cell_empty(), cell_text(worst ? limit_name(limit) : NULL), cell_text(limit.after),
              cell_number(worst ? published(worst->loading.flow_mw) : NAN),
              cell_number(worst ? worst->percent : NAN),
              cell_text(worst ? line_state_word(worst->state) : NULL));
}

/* One corridor of a link, or one abnormal line. */
typedef struct {
    LineStatus worst; /* of its circuits that are in service; if there is none, of one that is out */
    int circuits, circuits_out;
    double flow_mw; /* of all its circuits */
} Span;

static Span span_from(const Diagram *diagram, const Corridor *corridor, int bus)
{
    Span span = {.worst.limit = -1, .circuits = corridor->branches.count};
    EACH (const int, l, corridor->branches) {
        const Branch *branch = &diagram->flows->state.network->grid->branches.items[*l];
        LineStatus status = branch->in_service && diagram->worst_limit[*l] ? *diagram->worst_limit[*l]
                                                                           : line_status(diagram->flows, *l);
        span.circuits_out += !branch->in_service;
        span.flow_mw += (branch->from == bus ? 1 : -1) * diagram->flows->flow_mw[*l];
        if (span.worst.limit < 0 ||
            (branch->in_service && (span.worst.state == LINE_OUT || line_is_worse(&status, &span.worst))))
            span.worst = status;
    }
    return span;
}

static void add_span(const Diagram *diagram, const char *kind, int station, const int *ends, const Span *span)
{
    Limit limit = limit_numbered(diagram->call->grid, span->worst.limit);
    TABLE_ADD(diagram->call->table, cell_text(kind), bus_cell(diagram, station), cell_empty(), cell_empty(),
              cell_empty(), cell_empty(), bus_cell(diagram, ends[0]), bus_cell(diagram, ends[1]),
              cell_number(span->circuits), cell_number(span->circuits_out), cell_text(limit_name(limit)),
              cell_text(limit.after), cell_number(published(span->flow_mw)), cell_number(span->worst.percent),
              cell_text(line_state_word(span->worst.state)));
}

/* A link shows the figures of its worst corridor. */
static void add_link(const Diagram *diagram, const OutlineLink *link)
{
    Span shown = {.worst.limit = -1};
    int bus = link->from, most_out = 0;
    EACH (const int, c, link->corridors) {
        const Corridor *corridor = &diagram->corridors.all.items[*c];
        Span span = span_from(diagram, corridor, bus);
        if (shown.worst.limit < 0 || line_is_worse(&span.worst, &shown.worst))
            shown = span;
        most_out = max_int(most_out, span.circuits_out);
        bus = corridor_far_end(corridor, bus);
    }
    shown.circuits_out = most_out;
    add_span(diagram, "link", -1, (int[]){link->from, link->to}, &shown);
}

static void add_abnormal(const Diagram *diagram, const LineStatus *status)
{
    const Case *grid = diagram->call->grid;
    const Branch *own = limit_numbered(grid, status->limit).branch;
    int station = station_for(diagram, status->limit),
        circuits = limit_branches(diagram->call->arena, grid, status->limit).count;
    if (station != -1)
        add_span(diagram, "abnormal", station, (int[]){own ? own->from : -1, own ? own->to : -1},
                 &(Span){*status, circuits, status->state == LINE_OUT, status->loading.flow_mw});
}

static BusList centre_of(const Call *call, Place place)
{
    BusList centre = {0};
    FlowTerms terms = place.limit < 0 ? (FlowTerms){0} : limit_branches(call->arena, call->grid, place.limit);
    EACH (const FlowTerm, term, terms) {
        PUSH(call->arena, centre, call->grid->branches.items[term->branch].to);
        PUSH(call->arena, centre, call->grid->branches.items[term->branch].from);
    }
    if (!centre.count)
        PUSH(call->arena, centre, place.bus);
    return centre;
}

static void note_extent(const Diagram *diagram, Place place)
{
    const Case *grid = diagram->call->grid;
    const char *extent = arena_printf(diagram->call->arena, "%d of %s buses", diagram->outline.stations.count,
                                      number_mw(grid->buses.count).text);
    if (place.bus < 0)
        notes_add(diagram->call->notes, "The backbone: %s", extent);
    else
        notes_add(diagram->call->notes, "The pocket around %s: %s",
                  place.limit < 0 ? grid->buses.items[place.bus].name
                                  : limit_name(limit_numbered(grid, place.limit)),
                  extent);
}

bool handle_diagram(Call *call)
{
    double most = request_number(call->request, "stations", ONELINE_USUAL_STATIONS);
    FlowsNow flows;
    Place place;
    if (most < 2 || most > ONELINE_MOST_STATIONS)
        return FAIL(call->error, "--stations must be from 2 to %d", ONELINE_MOST_STATIONS);
    if (!call_flows_now(call, &flows) || !place_from_request(call, &flows, &place))
        return false;
    Diagram diagram = {call, &flows, corridors_of(call->arena, call->grid),
                       .abnormal = lines_abnormal(&flows, call->arena)};
    diagram.outline =
        place.bus < 0 ? outline_of_backbone(call->arena, &diagram.corridors, (int)most)
                      : outline_of_pocket(call->arena, &diagram.corridors, centre_of(call, place), (int)most);
    mark_branches(&diagram);
    TABLE_START(call->table, columns);
    EACH (const int, bus, diagram.outline.stations)
        add_station(&diagram, place.bus < 0 ? "backbone" : "pocket", *bus);
    EACH (const OutlineLink, link, diagram.outline.links)
        add_link(&diagram, link);
    EACH (const LineStatus, status, diagram.abnormal)
        add_abnormal(&diagram, status);
    note_extent(&diagram, place);
    return true;
}
