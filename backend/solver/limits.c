/* Chooses which flow limits are rows of the LP. It checks branches, paths and contingencies against the true
 * flows, and adds the worst violations with their PTDF rows. */
#include "backend/grid/limits.h"

#include <math.h>

#include "backend/grid/lodf.h"
#include "backend/grid/ptdf.h"
#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A sparse row is cheap and another round is not, so a limit is added once its flow reaches this share of
 * it. */
#define NEARLY_BINDING 0.96

enum { STARTING_LIMITS = 30 };

/* Returns a limit's PTDF row, computing it on first use. Which buses pass the shift factor threshold is
 * decided once, against the load distribution of the first interval that needs the limit. */
static Monitor *monitor_of(const Model *model, const Period *period, int limit)
{
    EACH (Monitor *, known, model->monitors->all)
        if ((*known)->limit == limit)
            return *known;
    const Network *network = model->network;
    Monitor *monitor = NEW(model->arena, Monitor, 1);
    *monitor = (Monitor){limit, lodf_limit_terms(network, model->arena, limit),
                         ptdf_of(network, model->arena, limit), .number = model->monitors->all.count,
                         .lost_unit = limit_lost_unit(model->grid, limit)};
    const double *reference = ptdf_mean(network, model->arena, monitor->ptdf, period->share);
    if (model->problem->least_shift_factor == 0)
        monitor->counted.items =
            RESERVE(model->arena, int, monitor->counted.capacity = model->grid->buses.count);
    for (int b = 0; b < model->grid->buses.count; b++)
        if (fabs(monitor->ptdf[b] - reference[network->island_of[b]]) >= model->problem->least_shift_factor) {
            BusMonitor *entry = model->monitors->has_movable[b] ? NEW(model->arena, BusMonitor, 1) : NULL;
            if (entry) {
                *entry = (BusMonitor){monitor, model->monitors->at_bus[b]};
                model->monitors->at_bus[b] = entry;
            }
            PUSH(model->arena, monitor->counted, b);
        }
    PUSH(model->arena, model->monitors->all, monitor);
    return monitor;
}

static void refer_to_load(const Model *model, const Period *period, Monitor *monitor)
{
    int islands = model->network->island_count;
    double *spread = NEW(model->arena, double, islands + model->grid->areas.count);
    monitor->share = period->share;
    monitor->reference = ptdf_mean(model->network, model->arena, monitor->ptdf, period->share);
    monitor->spread = spread;
    EACH (const int, b, monitor->counted) {
        double factor = flow_row_factor(model, &(FlowRow){monitor, monitor->reference}, *b);
        spread[model->network->island_of[*b]] += factor * period->share[*b];
        if (period->reductions)
            spread[islands + model->grid->buses.items[*b].area] += factor * model_area_weight(model, *b);
    }
}

FlowRow *limits_enforce(const Model *model, Period *period, int limit)
{
    EACH (FlowRow, held, period->limits)
        if (held->monitor->limit == limit)
            return held;
    Monitor *monitor = monitor_of(model, period, limit);
    Limit bounds = limit_rated(model->grid, period->input->ratings, limit);
    if (monitor->share != period->share)
        refer_to_load(model, period, monitor);
    PUSH(model->arena, period->limits,
         (FlowRow){monitor,
                   monitor->reference,
                   monitor->spread,
                   {.status = LP_BASIC},
                   bounds.least_mw,
                   bounds.most_mw});
    return &period->limits.items[period->limits.count - 1];
}

static void enforce_as_guessed(const Model *model, Period *period, const Constraint *constraint)
{
    if (!lodf_can_enforce(model->network, constraint->limit))
        return; /* a branch has tripped since */
    Limit bounds = limit_rated(model->grid, period->input->ratings, constraint->limit);
    if (isinf(constraint->flow_mw > 0 ? bounds.most_mw : bounds.least_mw))
        return;
    SoftRow *row = &limits_enforce(model, period, constraint->limit)->row;
    row->status = constraint->flow_mw > 0 ? LP_AT_UPPER : LP_AT_LOWER;
    if (constraint_is_relaxed(constraint))
        *(constraint->flow_mw > 0 ? &row->down_status : &row->up_status) = LP_BASIC;
}

/* The limits that the base flows come near or exceed, and that are not yet rows. */
typedef struct {
    Arena arena;
    const Period *period;
    double allowed_mw; /* how far a flow may exceed a limit before it counts as violated */
    LIST(int) limits;
    LIST(Weighted) ratios; /* of limit to flow, so the worst is the lowest */
    int violated;
} LoadedLimits;

static void note_limit(LoadedLimits *loaded, int limit, double loading_mw, double limit_mw)
{
    EACH (const FlowRow, held, loaded->period->limits)
        if (held->monitor->limit == limit)
            return;
    PUSH(&loaded->arena, loaded->limits, limit);
    PUSH(&loaded->arena, loaded->ratios, (Weighted){limit_mw / loading_mw, 1});
    loaded->violated += loading_mw > limit_mw + loaded->allowed_mw;
}

/* Notes a limit at its bounds in the case, unless a rating replaces them in this interval. */
static void check(LoadedLimits *loaded, int limit, double loading_mw, double limit_mw)
{
    if (!ratings_find(loaded->period->input->ratings, limit))
        note_limit(loaded, limit, loading_mw, limit_mw);
}

static void check_ratings(const Model *model, LoadedLimits *loaded)
{
    Ratings ratings = loaded->period->input->ratings;
    EACH (const Rating, rating, ratings) {
        if ((isinf(rating->least_mw) && isinf(rating->most_mw)) ||
            ratings_find(ratings, rating->limit) != rating ||
            !lodf_can_enforce(model->network, rating->limit))
            continue;
        double flow_mw =
            flow_of(lodf_limit_terms(model->network, &loaded->arena, rating->limit), loaded->period->flow_mw);
        int unit = limit_lost_unit(model->grid, rating->limit);
        if (unit >= 0)
            flow_mw += flows_base_output(model, loaded->period, unit) *
                       ptdf_of_lost_unit(model->network, rating->limit, loaded->period->share);
        double limit_mw = flow_mw > 0 ? rating->most_mw : -rating->least_mw;
        if (fabs(flow_mw) > limit_mw)
            note_limit(loaded, rating->limit, fabs(flow_mw), limit_mw);
    }
}

static void check_with_all_in_service(const Model *model, LoadedLimits *loaded)
{
    const Case *grid = model->grid;
    double near = model->problem->least_shift_factor > 0 ? NEARLY_BINDING : 1;
    const double *flow_mw = loaded->period->flow_mw;
    for (int l = 0; l < grid->branches.count; l++)
        if (fabs(flow_mw[l]) > near * grid->branches.items[l].limit_mw)
            check(loaded, l, fabs(flow_mw[l]), grid->branches.items[l].limit_mw);
    for (int p = 0; p < grid->paths.count; p++) {
        const Path *path = &grid->paths.items[p];
        double path_mw = flow_of(path->terms, flow_mw),
               limit_mw = path_mw > 0 ? path->limit_mw : path->reverse_limit_mw;
        if (fabs(path_mw) > near * limit_mw)
            check(loaded, limit_of_path(grid, p), fabs(path_mw), limit_mw);
    }
}

/* Returns the outage factors of a contingency, which are found once for each solve. */
static double *const *factors_of(const Model *model, int contingency)
{
    if (contingency_is_listed(model->grid, contingency))
        return model->network->lodf[contingency];
    EACH (const KnownLodf, known, model->monitors->lodfs)
        if (known->contingency == contingency)
            return known->factors;
    double *const *factors = lodf_factors(model->network, model->arena, contingency);
    PUSH(model->arena, model->monitors->lodfs, (KnownLodf){contingency, factors});
    return factors;
}

/* Sets the flows after a contingency, and returns false if it would split the network. The load takes up the
 * output of a unit that is lost. */
static bool find_flows_after(const Model *model, LoadedLimits *loaded, int contingency, double *after_mw)
{
    const Case *grid = model->grid;
    const Period *period = loaded->period;
    int unit = contingency_unit(grid, contingency);
    if (unit >= 0) {
        double *injection_mw = COPY(&loaded->arena, period->injection_mw, grid->buses.count);
        double *excess_mw = NEW(&loaded->arena, double, model->network->island_count);
        injection_mw[grid->resources.items[unit].bus] -= flows_base_output(model, period, unit);
        network_flows_to_load(model->network, &(LoadFlow){injection_mw, period->share, excess_mw, after_mw},
                              1);
        return true;
    }
    double *const *factors = factors_of(model, contingency);
    if (factors)
        lodf_apply(grid, contingency, factors, period->flow_mw, after_mw);
    return factors;
}

/* Checks the flows after a contingency. A branch that the contingency does not load further is left to its
 * own limit. Otherwise a single overload would be counted, and priced, once for every contingency. */
static void check_contingency(const Model *model, LoadedLimits *loaded, int contingency, double *after_mw)
{
    const Case *grid = model->grid;
    Ratings ratings = loaded->period->input->ratings;
    bool is_rated = ratings.count && !contingency_is_listed(grid, contingency);
    if (!find_flows_after(model, loaded, contingency, after_mw))
        return;
    for (int l = 0; l < grid->branches.count; l++) {
        int limit = limit_after(grid, contingency, l);
        double loading_mw = fabs(after_mw[l]), limit_mw = is_rated ? limit_rated(grid, ratings, limit).most_mw
                                                                   : grid->branches.items[l].emergency_mw;
        if (loading_mw > limit_mw + MW_TOLERANCE &&
            loading_mw > fabs(loaded->period->flow_mw[l]) + MW_TOLERANCE)
            check(loaded, limit, loading_mw, limit_mw);
    }
}

static void check_contingencies(const Model *model, LoadedLimits *loaded)
{
    double *after_mw = RESERVE(&loaded->arena, double, model->grid->branches.count);
    for (int c = 0; c < model->grid->contingencies.count; c++)
        check_contingency(model, loaded, c, after_mw);
    EACH (const int, c, loaded->period->input->ratings.enforced)
        check_contingency(model, loaded, *c, after_mw);
}

static void enforce_worst(const Model *model, Period *period, LoadedLimits *loaded, int most)
{
    Weighted *reordered = COPY(&loaded->arena, loaded->ratios.items, loaded->ratios.count);
    double threshold = select_threshold(reordered, loaded->ratios.count, most);
    for (int i = 0; i < loaded->ratios.count; i++)
        if (loaded->ratios.items[i].key <= threshold)
            limits_enforce(model, period, loaded->limits.items[i]);
}

void limits_start(const Model *model, Period *period, const Period *before)
{
    LoadedLimits loaded = {.period = period};
    EACH (const Constraint, constraint, period->input->guess.constraints)
        enforce_as_guessed(model, period, constraint);
    if (period->input->guess.mw) {
        check_with_all_in_service(model, &loaded);
        enforce_worst(model, period, &loaded, model_is_large(model) ? STARTING_LIMITS / 2 : STARTING_LIMITS);
    }
    arena_free(&loaded.arena);
    for (int i = 0; before && !period->input->guess.mw && i < before->limits.count; i++) {
        const Monitor *monitor = before->limits.items[i].monitor;
        double flow_mw = flows_base_of_row(model, before, &before->limits.items[i]);
        Limit bounds = limit_rated(model->grid, period->input->ratings, monitor->limit);
        if (flow_mw >= NEARLY_BINDING * bounds.most_mw - MW_TOLERANCE ||
            flow_mw <= NEARLY_BINDING * bounds.least_mw + MW_TOLERANCE)
            limits_enforce(model, period, monitor->limit)->row = before->limits.items[i].row;
    }
}

bool limits_add_violated(const Model *model, Period *period, int most)
{
    LoadedLimits loaded = {.period = period,
                           .allowed_mw = period_is_binding(model, period) ? MW_TOLERANCE : ADVISORY_FLOW_MW};
    check_with_all_in_service(model, &loaded);
    check_ratings(model, &loaded);
    if (!loaded.violated && (model->grid->contingencies.count || period->input->ratings.enforced.count))
        check_contingencies(model, &loaded);
    if (loaded.violated)
        enforce_worst(model, period, &loaded, most);
    period->checked = !loaded.violated;
    arena_free(&loaded.arena);
    return loaded.violated;
}
