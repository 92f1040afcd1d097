/* Finds the bus, branch or path that a request names. */
#include "backend/handlers/network/place.h"

/* Of a path's branches, the one with the most flow counts. */
Place place_of_line(const Call *call, const FlowsNow *flows, int limit)
{
    FlowTerms terms = limit_branches(call->arena, flows->state.network->grid, limit);
    int heaviest = terms.items[0].branch;
    EACH (const FlowTerm, term, terms)
        if (fabs(flows->flow_mw[term->branch]) > fabs(flows->flow_mw[heaviest]))
            heaviest = term->branch;
    const Branch *branch = &call->grid->branches.items[heaviest];
    return (Place){flows->flow_mw[heaviest] < 0 ? branch->from : branch->to, limit};
}

static bool fail_on_name(const Call *call, const char *name)
{
    const Names *kinds[] = {&call->grid->bus_names, &call->grid->branch_names, &call->grid->resource_names};
    Words known = {0};
    for (int i = 0; i < COUNT(kinds); i++)
        EACH (const char *, each, kinds[i]->list)
            PUSH(call->arena, known, *each);
    int node = names_find(&call->grid->node_names, name);
    if (node >= 0 || names_find(&call->grid->area_names, name) >= 0)
        return FAIL(call->error, "%s is a whole area; name a bus, a line or a resource", name);
    names_unknown("bus, line or resource", name, &known, call->error);
    return false;
}

/* A listed contingency stands for the first branch that it takes out. */
static bool place_named(const Call *call, const FlowsNow *flows, const char *name, Place *place)
{
    const Case *grid = call->grid;
    int limit = -1, resource = names_find(&grid->resource_names, name);
    *place = (Place){names_find(&grid->bus_names, name), -1};
    if (place->bus < 0 && limit_named(grid, name, NULL, &limit, &(Error){0}))
        *place = place_of_line(call, flows, limit);
    if (place->bus < 0 && resource >= 0)
        place->bus = grid->resources.items[resource].bus;
    EACH (const Contingency, each, grid->contingencies)
        if (place->bus < 0 && each->branches.count && text_same(each->name, name))
            *place = place_of_line(call, flows, each->branches.items[0]);
    return place->bus >= 0 || fail_on_name(call, name);
}

bool place_from_request(const Call *call, const FlowsNow *flows, Place *place)
{
    const char *name = request_text(call->request, "name"), *line = request_text(call->request, "line"),
               *unit = request_text(call->request, "resource");
    int resource = -1, limit = -1;
    if ((name != NULL) + (line != NULL) + (unit != NULL) > 1)
        return FAIL_AS(call->error, ERROR_USAGE, "give only one of NAME, --line and --resource");
    if (!call_name(call, "resource", &call->grid->resource_names, &resource) ||
        (line && !limit_named(call->grid, line, NULL, &limit, call->error)))
        return false;
    if (name)
        return place_named(call, flows, name, place);
    *place = (Place){-1, -1};
    if (limit >= 0)
        *place = place_of_line(call, flows, limit);
    else if (resource >= 0)
        place->bus = call->grid->resources.items[resource].bus;
    return true;
}

double place_generation_mw(const FlowsNow *flows, int bus)
{
    const Case *grid = flows->state.network->grid;
    double mw = 0;
    for (int r = 0; r < grid->resources.count; r++)
        mw += grid->resources.items[r].bus == bus ? flows->state.output_mw[r] : 0;
    return mw;
}
