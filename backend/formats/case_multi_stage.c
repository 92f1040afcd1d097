/* Reads configurations.csv and transitions.csv, which describe multi-stage generators, and prepares
 * constrained output generators (COGs) for the market. */
#include "backend/formats/case_reader.h"

enum { MOST_CONFIGURATIONS = 12 };

static bool read_configuration(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    int count = resource->configurations.count;
    Configuration own = {arena_text(reader->arena, row->texts[1]),
                         row->numbers[2],
                         row->numbers[3],
                         row->numbers[4],
                         or_else(row->numbers[5], 0),
                         NEW(reader->arena, struct Transition, MOST_CONFIGURATIONS)};
    if (resource_configuration(resource, own.name, &(int){0}, &(Error){0}) || count == MOST_CONFIGURATIONS)
        return FAIL(reader->error, "%s can have up to %d configurations, each with a name of its own",
                    resource->name, MOST_CONFIGURATIONS);
    if (resource->pmin < 0 || resource->cog || own.pmin < resource->pmin || own.pmax > resource->pmax ||
        own.pmin > own.pmax || own.min_load_cost < 0 || own.min_up_minutes < 0)
        return FAIL(
            reader->error,
            "a configuration must lie within a generator's own pmin and pmax, and have no negative figure");
    if (!count && (own.pmin != resource->pmin || own.min_load_cost != resource->min_load_cost))
        return FAIL(reader->error,
                    "%s starts in its first configuration, which must have its pmin and min_load_cost",
                    resource->name);
    for (int c = 0; c < MOST_CONFIGURATIONS; c++)
        own.to[c] = c == count ? (struct Transition){0, 0, true} : (struct Transition){INFINITY, INFINITY};
    PUSH(reader->arena, resource->configurations, own);
    return true;
}

bool case_read_configurations(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {{"resource"},
                                          {"configuration"},
                                          {"pmin", SHEET_NUMBER},
                                          {"pmax", SHEET_NUMBER},
                                          {"min_load_cost", SHEET_NUMBER},
                                          {"min_up_minutes", SHEET_NUMBER, true},
                                          {0}};
    return case_read_rows(reader, file, columns, read_configuration);
}

static bool read_transition(const CaseReader *reader, const SheetRow *row)
{
    Resource *resource = case_row_resource(reader, row);
    if (!resource)
        return false;
    int from = 0, to = 0;
    struct Transition transition = {or_else(row->numbers[3], 0), or_else(row->numbers[4], 0), true,
                                    or_else(row->numbers[4], 0)};
    if (!resource_configuration(resource, row->texts[1], &from, reader->error) ||
        !resource_configuration(resource, row->texts[2], &to, reader->error))
        return false;
    if (resource->configurations.items[from].to[to].is_direct || transition.cost < 0 ||
        transition.minutes < 0)
        return FAIL(reader->error, "a transition must be listed once, join two configurations, and have no "
                                   "negative figure (30.4.1.1.5)");
    resource->configurations.items[from].to[to] = transition;
    return true;
}

bool case_read_transitions(const CaseReader *reader, const File *file)
{
    static const SheetColumn columns[] = {
        {"resource"}, {"from"}, {"to"}, {"cost", SHEET_NUMBER, true}, {"minutes", SHEET_NUMBER, true}, {0}};
    return case_read_rows(reader, file, columns, read_transition);
}

/* Finds the cheapest chain of transitions between each two configurations, by Floyd-Warshall. Returns whether
 * every configuration can be reached from the first, and can return to it. */
static bool join_transitions(const Resource *resource)
{
    const Configuration *all = resource->configurations.items;
    int count = resource->configurations.count;
    bool is_whole = true;
    for (int via = 0; via < count; via++)
        for (int pair = 0; pair < count * count; pair++) {
            struct Transition *way = &all[pair / count].to[pair % count], first = all[pair / count].to[via],
                              second = all[via].to[pair % count];
            if (!way->is_direct && first.cost + second.cost < way->cost)
                *way = (struct Transition){first.cost + second.cost,
                                           first.minutes + all[via].min_up_minutes + second.minutes, false,
                                           first.moving_minutes + second.moving_minutes};
        }
    for (int c = 0; c < count; c++)
        is_whole = is_whole && isfinite(all[0].to[c].cost + all[c].to[0].cost);
    return is_whole;
}

/* 27.7.3: gives a COG one bid from zero to pmax, priced at its minimum load cost for each MW of pmax. */
static void make_cog_flexible(Arena *arena, Resource *resource)
{
    BidStep step = {resource->pmax, resource->min_load_cost / resource->pmax};
    resource->bids = (Bids){0};
    PUSH(arena, resource->bids, (Bid){BID_MARKET_BOTH, PRODUCT_ENERGY, .steps = {COPY(arena, &step, 1), 1}});
    resource->deb = step.price;
    resource->pmin = resource->min_load_cost = 0;
    resource->ramp_mw_per_min = INFINITY;
    resource->costs = NULL;
}

bool case_finish_multi_stage(const CaseReader *reader, const CaseFiles *files)
{
    const Tariff *tariff = &reader->grid->tariff;
    EACH (Resource, resource, reader->grid->resources) {
        if (!join_transitions(resource))
            return FAIL_AT(reader->error, files->files[CASE_TRANSITIONS].path, 0,
                           "%s needs a way from its first configuration to each other, and back",
                           resource->name);
        if (resource->cog && (resource->min_load_cost <= 0 || resource->pmin <= 0 ||
                              resource->pmax - resource->pmin >
                                  fmax(tariff->cog_range_mw, tariff->cog_range_share * resource->pmax)))
            return FAIL_AT(reader->error, files->files[CASE_RESOURCES].path, 0,
                           "%s is a cog, and so needs a min_load_cost and a pmin within %g MW or %g%% of its "
                           "pmax (27.7)",
                           resource->name, tariff->cog_range_mw, 100 * tariff->cog_range_share);
        if (resource->cog)
            make_cog_flexible(reader->arena, resource);
    }
    return true;
}
