/* Which flow limits are rows of the LP. */
#include "backend/grid/limits.h"

#include <math.h>

#include "backend/grid/outages.h"
#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A row is carried into the next interval if its flow is at least this share of its limit. */
#define NEARLY_BINDING 0.98

static const Monitor *monitor_of(const Model *model, int limit)
{
    EACH (const Monitor *, known, *model->monitors)
        if ((*known)->limit == limit)
            return *known;
    Limit bounds = limit_numbered(model->grid, limit);
    Monitor *monitor = NEW(model->arena, Monitor, 1);
    *monitor = (Monitor){limit, bounds.least_mw, bounds.most_mw,
                         outages_limit_terms(model->problem->network, model->arena, limit),
                         NEW(model->arena, double, model->grid->resources.count)};
    network_sensitivity(model->problem->network, monitor->terms.items, monitor->terms.count, model->by_bus);
    for (int r = 0; r < model->grid->resources.count; r++)
        monitor->shift_factors[r] = model->by_bus[model_bus(model, r)];
    PUSH(model->arena, *model->monitors, monitor);
    return monitor;
}

FlowRow *limits_hold(const Model *model, Period *period, int limit)
{
    EACH (FlowRow, held, period->limits)
        if (held->monitor->limit == limit)
            return held;
    PUSH(model->arena, period->limits, (FlowRow){monitor_of(model, limit), {.status = LP_BASIC}});
    return &period->limits.items[period->limits.count - 1];
}

void limits_start(const Model *model, Period *period, const Period *before)
{
    if (!before) {
        EACH (const int, limit, model->problem->likely_limits)
            limits_hold(model, period, *limit);
        return;
    }
    EACH (const FlowRow, limit, before->limits) {
        double flow_mw = flow_of(limit->monitor->terms, before->flow_mw);
        if (flow_mw >= NEARLY_BINDING * limit->monitor->most_mw - MW_TOLERANCE ||
            flow_mw <= NEARLY_BINDING * limit->monitor->least_mw + MW_TOLERANCE)
            PUSH(model->arena, period->limits, *limit);
    }
}

typedef struct {
    Arena arena;
    const Period *period;
    LIST(int) limits;
    LIST(Weighted) ratios; /* of limit to flow, so the worst is the lowest */
} Violations;

static void add_violation(Violations *violations, int limit, double ratio)
{
    EACH (const FlowRow, held, violations->period->limits)
        if (held->monitor->limit == limit)
            return;
    PUSH(&violations->arena, violations->limits, limit);
    PUSH(&violations->arena, violations->ratios, (Weighted){ratio, 1});
}

static void check_with_all_in_service(const Case *grid, Violations *violations)
{
    const double *flow_mw = violations->period->flow_mw;
    for (int l = 0; l < grid->branches.count; l++)
        if (fabs(flow_mw[l]) > grid->branches.items[l].limit_mw + MW_TOLERANCE)
            add_violation(violations, l, grid->branches.items[l].limit_mw / fabs(flow_mw[l]));
    for (int p = 0; p < grid->paths.count; p++) {
        const Path *path = &grid->paths.items[p];
        double path_mw = flow_of(path->terms, flow_mw),
               limit_mw = path_mw > 0 ? path->limit_mw : path->reverse_limit_mw;
        if (fabs(path_mw) > limit_mw + MW_TOLERANCE)
            add_violation(violations, limit_of_path(grid, p), limit_mw / fabs(path_mw));
    }
}

/* A branch that a contingency does not load further is left to its own limit, or a single overload would be
 * counted, and priced, once for every contingency. */
static void check_contingencies(const Network *network, Violations *violations)
{
    const Case *grid = network->grid;
    const double *flow_mw = violations->period->flow_mw;
    double *after_mw = NEW(&violations->arena, double, grid->branches.count);
    for (int c = 0; c < grid->contingencies.count; c++) {
        if (!network->outage_factors[c])
            continue;
        outages_flows(network, c, flow_mw, after_mw);
        for (int l = 0; l < grid->branches.count; l++) {
            double loading_mw = fabs(after_mw[l]), limit_mw = grid->branches.items[l].emergency_mw;
            if (loading_mw > limit_mw + MW_TOLERANCE && loading_mw > fabs(flow_mw[l]) + MW_TOLERANCE)
                add_violation(violations, limit_after(grid, c, l), limit_mw / loading_mw);
        }
    }
}

bool limits_add_violated(const Model *model, Period *period, int most)
{
    Violations found = {.period = period};
    check_with_all_in_service(model->grid, &found);
    if (!found.limits.count && model->grid->contingencies.count)
        check_contingencies(model->problem->network, &found);
    Weighted *reordered =
        arena_copy(&found.arena, found.ratios.items, (size_t)found.ratios.count, sizeof(Weighted));
    double threshold = select_threshold(reordered, found.ratios.count, most);
    for (int i = 0; i < found.ratios.count; i++)
        if (found.ratios.items[i].key <= threshold)
            limits_hold(model, period, found.limits.items[i]);
    arena_free(&found.arena);
    return found.ratios.count > 0;
}
