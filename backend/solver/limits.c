/* Which flow limits are rows of the LP. */
#include "backend/grid/limits.h"

#include <math.h>

#include "backend/grid/lodf.h"
#include "backend/grid/ptdf.h"
#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A sparse row costs little and a round much, so a limit is held as soon as its flow is this share of it. */
#define NEARLY_BINDING 0.96

enum { STARTING_LIMITS = 30 };

/* Which buses count is decided once, against the load of the first interval that needs it. */
static Monitor *monitor_of(const Model *model, const Period *period, int limit)
{
    EACH (Monitor *, known, model->monitors->all)
        if ((*known)->limit == limit)
            return *known;
    const Network *network = model->network;
    Monitor *monitor = NEW(model->arena, Monitor, 1);
    *monitor = (Monitor){limit, lodf_limit_terms(network, model->arena, limit),
                         ptdf_of(network, model->arena, limit), .number = model->monitors->all.count};
    const double *reference = ptdf_mean(network, model->arena, monitor->shift_factors, period->share);
    if (model->problem->least_shift_factor == 0)
        monitor->counted.items =
            RESERVE(model->arena, int, monitor->counted.capacity = model->grid->buses.count);
    for (int b = 0; b < model->grid->buses.count; b++)
        if (fabs(monitor->shift_factors[b] - reference[network->island_of[b]]) >=
            model->problem->least_shift_factor) {
            Counting *counting = model->monitors->has_movable[b] ? NEW(model->arena, Counting, 1) : NULL;
            if (counting) {
                *counting = (Counting){monitor, model->monitors->at_bus[b]};
                model->monitors->at_bus[b] = counting;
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
    monitor->reference = ptdf_mean(model->network, model->arena, monitor->shift_factors, period->share);
    monitor->spread = spread;
    EACH (const int, b, monitor->counted) {
        double factor = flow_row_factor(model, &(FlowRow){monitor, monitor->reference}, *b);
        spread[model->network->island_of[*b]] += factor * period->share[*b];
        if (period->reductions)
            spread[islands + model->grid->buses.items[*b].area] += factor * model_area_weight(model, *b);
    }
}

FlowRow *limits_hold(const Model *model, Period *period, int limit)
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

static void hold_as_guessed(const Model *model, Period *period, const Constraint *constraint)
{
    if (!lodf_can_enforce(model->network, constraint->limit))
        return; /* a branch has tripped since */
    Limit bounds = limit_rated(model->grid, period->input->ratings, constraint->limit);
    if (isinf(constraint->flow_mw > 0 ? bounds.most_mw : bounds.least_mw))
        return;
    SoftRow *row = &limits_hold(model, period, constraint->limit)->row;
    row->status = constraint->flow_mw > 0 ? LP_AT_UPPER : LP_AT_LOWER;
    if (constraint_is_relaxed(constraint))
        *(constraint->flow_mw > 0 ? &row->down_status : &row->up_status) = LP_BASIC;
}

/* The limits that the base comes near or passes, and that are not yet rows. */
typedef struct {
    Arena arena;
    const Period *period;
    double allowed_mw; /* beyond a limit */
    LIST(int) limits;
    LIST(Weighted) ratios; /* of limit to flow, so the worst is the lowest */
    int violated;
} Findings;

static void find(Findings *findings, int limit, double loading_mw, double limit_mw)
{
    EACH (const FlowRow, held, findings->period->limits)
        if (held->monitor->limit == limit)
            return;
    PUSH(&findings->arena, findings->limits, limit);
    PUSH(&findings->arena, findings->ratios, (Weighted){limit_mw / loading_mw, 1});
    findings->violated += loading_mw > limit_mw + findings->allowed_mw;
}

/* For a limit's own bounds, which a rating replaces. */
static void check(Findings *findings, int limit, double loading_mw, double limit_mw)
{
    if (!ratings_find(findings->period->input->ratings, limit))
        find(findings, limit, loading_mw, limit_mw);
}

static void check_ratings(const Model *model, Findings *findings)
{
    Ratings ratings = findings->period->input->ratings;
    EACH (const Rating, rating, ratings) {
        if ((isinf(rating->least_mw) && isinf(rating->most_mw)) ||
            ratings_find(ratings, rating->limit) != rating ||
            !lodf_can_enforce(model->network, rating->limit))
            continue;
        double flow_mw = flow_of(lodf_limit_terms(model->network, &findings->arena, rating->limit),
                                 findings->period->flow_mw);
        double limit_mw = flow_mw > 0 ? rating->most_mw : -rating->least_mw;
        if (fabs(flow_mw) > limit_mw)
            find(findings, rating->limit, fabs(flow_mw), limit_mw);
    }
}

static void check_with_all_in_service(const Model *model, Findings *findings)
{
    const Case *grid = model->grid;
    double near = model->problem->least_shift_factor > 0 ? NEARLY_BINDING : 1;
    const double *flow_mw = findings->period->flow_mw;
    for (int l = 0; l < grid->branches.count; l++)
        if (fabs(flow_mw[l]) > near * grid->branches.items[l].limit_mw)
            check(findings, l, fabs(flow_mw[l]), grid->branches.items[l].limit_mw);
    for (int p = 0; p < grid->paths.count; p++) {
        const Path *path = &grid->paths.items[p];
        double path_mw = flow_of(path->terms, flow_mw),
               limit_mw = path_mw > 0 ? path->limit_mw : path->reverse_limit_mw;
        if (fabs(path_mw) > near * limit_mw)
            check(findings, limit_of_path(grid, p), fabs(path_mw), limit_mw);
    }
}

/* A branch that a contingency does not load further is left to its own limit, or a single overload would be
 * counted, and priced, once for every contingency. */
static void check_contingencies(const Network *network, Findings *findings)
{
    const Case *grid = network->grid;
    const double *flow_mw = findings->period->flow_mw;
    double *after_mw = NEW(&findings->arena, double, grid->branches.count);
    for (int c = 0; c < grid->contingencies.count; c++) {
        if (!network->lodf[c])
            continue;
        lodf_flows(network, c, flow_mw, after_mw);
        for (int l = 0; l < grid->branches.count; l++) {
            double loading_mw = fabs(after_mw[l]), limit_mw = grid->branches.items[l].emergency_mw;
            if (loading_mw > limit_mw + MW_TOLERANCE && loading_mw > fabs(flow_mw[l]) + MW_TOLERANCE)
                check(findings, limit_after(grid, c, l), loading_mw, limit_mw);
        }
    }
}

static void hold_worst(const Model *model, Period *period, Findings *findings, int most)
{
    Weighted *reordered = COPY(&findings->arena, findings->ratios.items, findings->ratios.count);
    double threshold = select_threshold(reordered, findings->ratios.count, most);
    for (int i = 0; i < findings->ratios.count; i++)
        if (findings->ratios.items[i].key <= threshold)
            limits_hold(model, period, findings->limits.items[i]);
}

void limits_start(const Model *model, Period *period, const Period *before)
{
    Findings findings = {.period = period};
    EACH (const Constraint, constraint, period->input->guess.constraints)
        hold_as_guessed(model, period, constraint);
    if (period->input->guess.mw) {
        check_with_all_in_service(model, &findings);
        hold_worst(model, period, &findings, model_is_large(model) ? STARTING_LIMITS / 2 : STARTING_LIMITS);
    }
    arena_free(&findings.arena);
    for (int i = 0; before && !period->input->guess.mw && i < before->limits.count; i++) {
        const Monitor *monitor = before->limits.items[i].monitor;
        double flow_mw = flow_of(monitor->terms, before->flow_mw);
        Limit bounds = limit_rated(model->grid, period->input->ratings, monitor->limit);
        if (flow_mw >= NEARLY_BINDING * bounds.most_mw - MW_TOLERANCE ||
            flow_mw <= NEARLY_BINDING * bounds.least_mw + MW_TOLERANCE)
            limits_hold(model, period, monitor->limit)->row = before->limits.items[i].row;
    }
}

bool limits_add_violated(const Model *model, Period *period, int most)
{
    Findings findings = {.period = period,
                         .allowed_mw = period_is_binding(model, period) ? MW_TOLERANCE : ADVISORY_FLOW_MW};
    check_with_all_in_service(model, &findings);
    check_ratings(model, &findings);
    if (!findings.violated && model->grid->contingencies.count)
        check_contingencies(model->network, &findings);
    if (findings.violated)
        hold_worst(model, period, &findings, most);
    period->checked = !findings.violated;
    arena_free(&findings.arena);
    return findings.violated;
}
