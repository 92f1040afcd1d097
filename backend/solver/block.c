/* The LP of a block of joined intervals. With x the MW in each open step:
 *
 *   balance   sum of (1 - loss factor) * x + shortage - surplus = demand - the MW that are not open
 *   flow      -limit <= flow with no open MW + sum of shift factor * x + relaxation <= limit
 *   ramp      -ramp <= output - output before <= ramp
 *
 * Units of 400 MW at $20 and 300 MW at $50 north of a 450 MW line, with 500 MW of load and a unit at $150
 * south of it, give 400, 50 and 50 MW. The line's shadow price is $100, and the LMPs are $50 and $150. */
#include <math.h>

#include "backend/solver/model.h"

#define NEGLIGIBLE_FACTOR 1e-10
#define LARGEST_RELAXATION_MW 1e9

/* Where an interval's rows and columns are in the LP. */
typedef struct {
    int first_row;  /* balance rows, then flow rows */
    int *ramp_rows; /* by resource, where the ramp is held */
    int first_column;
    double
        *share_factors; /* by island, then by flow row: the flow from one MW spread over the island's load */
} Layout;

typedef struct {
    const Model *model;
    const Network *network;
    Period *periods;
    Layout *layouts;
    int count;
    Lp lp;
} Block;

static double closed_mw(const Position *position)
{
    return position_edge(position, position->open_from);
}

/* What one MW from a resource adds to the flow of row i. Its losses are drawn where the load is. */
static double flow_factor(const Block *block, int t, int resource, int i)
{
    const Period *period = &block->periods[t];
    int bus = model_bus(block->model, resource);
    return period->limits.items[i].monitor->shift_factors[resource] -
           period->loss_factor[bus] *
               block->layouts[t].share_factors[block->network->island_of[bus] * period->limits.count + i];
}

/* The rows start from the base, and move by what each resource's closed MW differ from it. */
static void add_network_rows(Block *block, int t)
{
    const Period *period = &block->periods[t];
    int islands = block->network->island_count;
    double *needed_mw = arena_copy(block->lp.arena, period->base_needed_mw, (size_t)islands, sizeof(double));
    double *moved_mw = NEW(block->lp.arena, double, period->limits.count);
    EACH (const int, r, block->model->movable) {
        double mw = closed_mw(&period->positions[*r]) - period->positions[*r].base_mw;
        int bus = model_bus(block->model, *r);
        needed_mw[block->network->island_of[bus]] -= (1 - period->loss_factor[bus]) * mw;
        for (int i = 0; mw != 0 && i < period->limits.count; i++)
            moved_mw[i] += flow_factor(block, t, *r, i) * mw;
    }
    for (int i = 0; i < islands; i++)
        lp_add_row(&block->lp, (LpVariable){needed_mw[i], needed_mw[i], .status = period->balance[i].status});
    for (int i = 0; i < period->limits.count; i++) {
        const FlowRow *limit = &period->limits.items[i];
        double flow_mw = flow_of(limit->monitor->terms, period->base_flow_mw) + moved_mw[i];
        lp_add_row(&block->lp, (LpVariable){limit->monitor->least_mw - limit->ease_mw - flow_mw,
                                            limit->monitor->most_mw + limit->ease_mw - flow_mw,
                                            .status = limit->row.status});
    }
}

static void add_ramp_rows(Block *block, const Period *period, Layout *layout)
{
    layout->ramp_rows = NEW(block->lp.arena, int, block->model->grid->resources.count);
    EACH (const int, r, block->model->movable) {
        const Position *position = &period->positions[*r];
        if (!position->ramp_held)
            continue;
        double ramp_mw = model_ramp_mw(block->model, *r);
        double moved_mw = closed_mw(position) - closed_mw(&period[-1].positions[*r]);
        layout->ramp_rows[*r] = lp_add_row(&block->lp, (LpVariable){-ramp_mw - moved_mw, ramp_mw - moved_mw,
                                                                    .status = position->ramp_status});
    }
}

static double *find_share_factors(const Block *block, const Period *period)
{
    const Network *network = block->network;
    int count = period->limits.count;
    double *factors = NEW(block->lp.arena, double, network->island_count *count);
    for (int i = 0; i < count; i++)
        EACH (const FlowTerm, term, period->limits.items[i].monitor->terms) {
            int island = network->island_of[network->grid->branches.items[term->branch].from];
            factors[island * count + i] += term->weight * period->share_flow_mw[term->branch];
        }
    return factors;
}

static void add_step_column(Block *block, int t, int resource, int step)
{
    const Period *period = &block->periods[t];
    const Position *position = &period->positions[resource];
    double bottom = position_edge(position, step), top = position_edge(position, step + 1);
    LpStatus status = 2 * position->mw > bottom + top ? LP_AT_UPPER : LP_AT_LOWER;
    lp_add_column(&block->lp, (LpVariable){0, top - bottom, position->steps[step].price,
                                           step == position->basic_step ? LP_BASIC : status});
    int row = block->layouts[t].first_row,
        island = block->network->island_of[model_bus(block->model, resource)];
    double lost = period->loss_factor[model_bus(block->model, resource)];
    lp_add_entry(&block->lp, row + island, 1 - lost);
    row += block->network->island_count;
    for (int i = 0; i < period->limits.count; i++) {
        double factor = flow_factor(block, t, resource, i);
        if (fabs(factor) > NEGLIGIBLE_FACTOR)
            lp_add_entry(&block->lp, row + i, factor);
    }
    if (position->ramp_held)
        lp_add_entry(&block->lp, block->layouts[t].ramp_rows[resource], 1);
    if (t + 1 < block->count && period[1].positions[resource].ramp_held)
        lp_add_entry(&block->lp, block->layouts[t + 1].ramp_rows[resource], -1);
}

/* Shortage (sign 1) and surplus (sign -1) act as an injection spread over the island's load. */
static void add_balance_column(Block *block, int t, int island, double sign)
{
    const Period *period = &block->periods[t];
    const Network *network = block->network;
    const SoftRow *balance = &period->balance[island];
    int row = block->layouts[t].first_row;
    lp_add_column(&block->lp, (LpVariable){0, LARGEST_RELAXATION_MW,
                                           sign > 0 ? period->shortage_cost : period->surplus_cost,
                                           sign > 0 ? balance->up_status : balance->down_status});
    lp_add_entry(&block->lp, row + island, sign);
    for (int i = 0; i < period->limits.count; i++) {
        double factor = block->layouts[t].share_factors[island * period->limits.count + i];
        if (fabs(factor) > NEGLIGIBLE_FACTOR)
            lp_add_entry(&block->lp, row + network->island_count + i, sign * factor);
    }
}

/* Two columns for each balance and flow row, in the rows' order, then the open steps. */
static void add_columns(Block *block, int t)
{
    const Period *period = &block->periods[t];
    double penalty = block->model->problem->penalties.flow_limit;
    int row = block->layouts[t].first_row + block->network->island_count;
    block->layouts[t].first_column = block->lp.columns.count;
    for (int island = 0; island < block->network->island_count; island++) {
        add_balance_column(block, t, island, 1);
        add_balance_column(block, t, island, -1);
    }
    EACH (const FlowRow, limit, period->limits) {
        lp_add_column(&block->lp, (LpVariable){0, LARGEST_RELAXATION_MW, penalty, limit->row.up_status});
        lp_add_entry(&block->lp, row, 1);
        lp_add_column(&block->lp, (LpVariable){0, LARGEST_RELAXATION_MW, penalty, limit->row.down_status});
        lp_add_entry(&block->lp, row++, -1);
    }
    EACH (const int, r, block->model->movable)
        for (int step = period->positions[*r].open_from; step < period->positions[*r].open_to; step++)
            add_step_column(block, t, *r, step);
}

static SoftRow read_soft_row(const Block *block, const Layout *layout, int place)
{
    const LpVariable *row = &block->lp.rows.items[layout->first_row + place];
    const LpVariable *up = &block->lp.columns.items[layout->first_column + 2 * place], *down = up + 1;
    return (SoftRow){row->status, up->status, down->status, up->value, down->value, row->dual};
}

static void read_solution(const Block *block, const Period *period, const Layout *layout)
{
    int place = 0;
    for (; place < block->network->island_count; place++)
        period->balance[place] = read_soft_row(block, layout, place);
    EACH (FlowRow, limit, period->limits)
        limit->row = read_soft_row(block, layout, place++);
    const LpVariable *column = &block->lp.columns.items[layout->first_column + 2 * place];
    EACH (const int, r, block->model->movable) {
        Position *position = &period->positions[*r];
        position->mw = closed_mw(position);
        position->basic_step = -1;
        for (int step = position->open_from; step < position->open_to; step++, column++) {
            position->mw += column->value;
            position->basic_step = column->status == LP_BASIC ? step : position->basic_step;
        }
        if (position->ramp_held)
            position->ramp_status = block->lp.rows.items[layout->ramp_rows[*r]].status;
    }
}

static int count_entries(const Block *block)
{
    int count = 0;
    for (const Period *period = block->periods; period < block->periods + block->count; period++) {
        int columns = 2 * block->network->island_count + 2;
        EACH (const int, r, block->model->movable)
            columns += period->positions[*r].open_to - period->positions[*r].open_from;
        count += columns * (period->limits.count + 3);
    }
    return count;
}

bool block_solve(const Model *model, Period *periods, int count, Error *error)
{
    Arena scratch = {0};
    Block block = {model, model->problem->network, periods, NEW(&scratch, Layout, count),
                   count, {.arena = &scratch}};
    for (int t = 0; t < count; t++) {
        block.layouts[t].first_row = block.lp.rows.count;
        block.layouts[t].share_factors = find_share_factors(&block, &periods[t]);
        add_network_rows(&block, t);
        if (t > 0)
            add_ramp_rows(&block, &periods[t], &block.layouts[t]);
    }
    lp_expect_entries(&block.lp, count_entries(&block));
    for (int t = 0; t < count; t++)
        add_columns(&block, t);
    bool solved = lp_solve(&block.lp, error);
    for (int t = 0; solved && t < count; t++) {
        read_solution(&block, &periods[t], &block.layouts[t]);
        flows_price(model, &periods[t]);
    }
    arena_free(&scratch);
    return solved;
}
