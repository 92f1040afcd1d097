/* Builds and solves the LP of a block: consecutive intervals that links join. With x how far each position
 * has moved from the base, the rows are
 *     balance   sum of (1 - loss factor) * x + shortage - surplus = what the base leaves unbalanced
 *     flow      -limit <= the base's flow + sum of PTDF * x + relaxation <= limit
 * and one for each link.
 *
 * Units of 400 MW at $20 and 300 MW at $50 north of a 450 MW line, with 500 MW of load and a unit at $150
 * south of it, give 400, 50 and 50 MW. The line's shadow price is $100, and the LMPs are $50 and $150. */
#include "backend/solver/model.h"

#define NEGLIGIBLE_FACTOR 1e-10

typedef struct {
    int row;
    double value;
} Factor;

/* One interval's part of the LP: its balance rows and then its flow rows, two columns for each of these, and
 * then the open steps. */
typedef struct {
    const Model *model;
    Period *period;
    Lp *lp;
    int first_row, first_column, row_count;
    Factor *factors;  /* scratch */
    int *row_of;      /* by monitor; 0 if it is no row here */
    double *fixed_mw; /* by row: what the base and the closed steps put in it */
    LIST(Position *) open;
} IntervalLp;

static double closed_mw(const Position *position)
{
    return position_edge(position, position->open_from);
}

/* Sets `factors` to what one MW of a position adds to each balance and flow row, and returns their number. */
static int find_factors(const IntervalLp *part, const Position *position)
{
    int node = position->node;
    const Model *model = part->model;
    const Period *period = part->period;
    int islands = model->network->island_count, area = node - model->grid->buses.count, count = 0;
    if (node == NO_NODE)
        return 0;
    for (; area >= 0 && count < part->row_count; count++)
        part->factors[count] =
            (Factor){count, count < islands ? period->area_delivery[area * islands + count]
                                            : period->limits.items[count - islands].spread[islands + area]};
    if (area >= 0)
        return count;
    part->factors[count++] = (Factor){model->network->island_of[node], 1 - period->loss_factor[node]};
    for (const BusMonitor *each = model->monitors->at_bus[node]; each; each = each->next) {
        int row = part->row_of[each->monitor->number];
        if (row && monitor_lost_position(model, period, each->monitor) != position)
            part->factors[count++] =
                (Factor){row, flow_row_factor(model, &period->limits.items[row - islands], node)};
    }
    return count;
}

static void take_in(IntervalLp *part, Position *position)
{
    double moved_mw = closed_mw(position) - position->base_mw;
    if (position->open_from < position->open_to)
        PUSH(part->lp->arena, part->open, position);
    else
        position->mw = closed_mw(position);
    for (int i = moved_mw == 0 ? 0 : find_factors(part, position); i-- > 0;)
        part->fixed_mw[part->factors[i].row] += part->factors[i].value * moved_mw;
}

static void add_network_rows(IntervalLp *part)
{
    const Period *period = part->period;
    int islands = part->model->network->island_count;
    for (int i = 0; i < islands; i++) {
        double needed_mw = period->needed_mw[i] - part->fixed_mw[i];
        lp_add_row(part->lp, (LpVariable){needed_mw, needed_mw, .status = period->balance[i].status});
    }
    double *flow_mw = part->fixed_mw + islands;
    EACH (const FlowRow, limit, period->limits) {
        *flow_mw += flows_base_of_row(part->model, period, limit);
        for (int i = 0; i < islands; i++)
            *flow_mw -= limit->spread[i] * period->base_relief_mw[i];
        lp_add_row(part->lp,
                   (LpVariable){limit->least_mw - limit->ease_mw - *flow_mw,
                                limit->most_mw + limit->ease_mw - *flow_mw, .status = limit->row.status});
        flow_mw++;
    }
}

static IntervalLp add_rows(const Model *model, Period *period, Lp *lp)
{
    int rows = model->network->island_count + period->limits.count;
    IntervalLp part = {model,
                       period,
                       lp,
                       lp->rows.count,
                       0,
                       rows,
                       NEW(lp->arena, Factor, rows),
                       NEW(lp->arena, int, model->monitors->all.count),
                       NEW(lp->arena, double, rows)};
    for (int i = 0; i < period->limits.count; i++)
        part.row_of[period->limits.items[i].monitor->number] = model->network->island_count + i;
    EACH (Position *, output, period->active)
        take_in(&part, *output);
    EACH (Position *, extra, period->extras)
        take_in(&part, *extra);
    add_network_rows(&part);
    EACH (Link *, each, period->links) {
        Link *link = *each;
        double fixed = 0;
        for (const Term *term = link->terms; term; term = term->next_of_link)
            fixed += term_value(term, closed_mw(term->position));
        link->row =
            lp_add_row(lp, (LpVariable){link->least - fixed, link->most - fixed, .status = link->status});
    }
    return part;
}

static void add_step_columns(const IntervalLp *part, const Position *position)
{
    int count = find_factors(part, position);
    for (int step = position->open_from; step < position->open_to; step++) {
        double bottom = position_edge(position, step), top = position_edge(position, step + 1);
        LpStatus status = 2 * position->mw > bottom + top ? LP_AT_UPPER : LP_AT_LOWER;
        lp_add_column(part->lp, (LpVariable){0, top - bottom, position->steps[step].price,
                                             step == position->basic_step ? LP_BASIC : status});
        for (const Factor *factor = part->factors; factor < part->factors + count; factor++)
            if (fabs(factor->value) > NEGLIGIBLE_FACTOR)
                lp_add_entry(part->lp, part->first_row + factor->row, factor->value);
        for (const Term *term = position->terms; term; term = term->next_of_position)
            lp_add_entry(part->lp, term->link->row, top <= 0 ? term->weight_below_zero : term->weight);
    }
}

/* Shortage (sign 1) and surplus (sign -1) act as an injection spread over the island's load. */
static void add_balance_column(const IntervalLp *part, int island, double sign)
{
    const Period *period = part->period;
    const SoftRow *balance = &period->balance[island];
    int row = part->first_row + part->model->network->island_count;
    lp_add_column(part->lp,
                  (LpVariable){0, UNLIMITED_MW, sign > 0 ? period->shortage_cost : period->surplus_cost,
                               sign > 0 ? balance->up_status : balance->down_status});
    lp_add_entry(part->lp, part->first_row + island, sign);
    for (int i = 0; i < period->limits.count; i++)
        if (fabs(period->limits.items[i].spread[island]) > NEGLIGIBLE_FACTOR)
            lp_add_entry(part->lp, row + i, sign * period->limits.items[i].spread[island]);
}

static void add_columns(IntervalLp *part)
{
    double penalty = part->period->input->penalties.flow_limit;
    int row = part->first_row;
    part->first_column = part->lp->columns.count;
    for (int island = 0; island < part->model->network->island_count; island++, row++) {
        add_balance_column(part, island, 1);
        add_balance_column(part, island, -1);
    }
    EACH (const FlowRow, limit, part->period->limits) {
        lp_add_column(part->lp, (LpVariable){0, UNLIMITED_MW, penalty, limit->row.up_status});
        lp_add_entry(part->lp, row, 1);
        lp_add_column(part->lp, (LpVariable){0, UNLIMITED_MW, penalty, limit->row.down_status});
        lp_add_entry(part->lp, row++, -1);
    }
    EACH (Position *, position, part->open)
        add_step_columns(part, *position);
}

static bool differs(double before, double dual)
{
    return fabs(dual - before) > PRICE_TOLERANCE / 1000;
}

/* Reads a balance or flow row from the solved LP, and returns whether its dual has changed. */
static bool read_soft_row(const IntervalLp *part, int place, SoftRow *soft)
{
    const LpVariable *row = &part->lp->rows.items[part->first_row + place];
    const LpVariable *up = &part->lp->columns.items[part->first_column + 2 * place], *down = up + 1;
    bool changed = differs(soft->dual, row->dual);
    *soft = (SoftRow){row->status,
                      up->status,
                      down->status,
                      up->value,
                      down->value,
                      row->dual,
                      part->fixed_mw[place] + row->value - up->value + down->value};
    return changed;
}

static const LpVariable *read_position(Position *position, const LpVariable *column)
{
    double given_mw = 0;
    position->mw = closed_mw(position);
    position->basic_step = -1;
    for (int step = position->open_from; step < position->open_to; step++, column++) {
        position->mw += column->value;
        given_mw += position_edge(position, step) >= 0 ? column->value : 0;
        position->basic_step = column->status == LP_BASIC ? step : position->basic_step;
    }
    position->mixed = closed_mw(position) < 0 && given_mw > fmax(0, position->mw) + GUESS_TOLERANCE;
    return column;
}

static void read_solution(const IntervalLp *part)
{
    Period *period = part->period;
    bool changed = period->repriced;
    int place = 0;
    for (; place < part->model->network->island_count; place++)
        changed |= read_soft_row(part, place, &period->balance[place]);
    EACH (FlowRow, limit, period->limits)
        changed |= read_soft_row(part, place++, &limit->row);
    const LpVariable *column = &part->lp->columns.items[part->first_column + 2 * place];
    EACH (Position *, position, part->open)
        column = read_position(*position, column);
    if (changed)
        flows_price(part->model, period);
    period->repriced = changed;
    EACH (Link *, each, period->links) {
        const LpVariable *row = &part->lp->rows.items[(*each)->row];
        for (int t = 0; t <= (*each)->back && differs((*each)->dual, row->dual); t++)
            period[-t].repriced = true;
        (*each)->status = row->status;
        (*each)->dual = row->dual;
    }
}

static int expected_columns(const Period *periods, int count)
{
    int columns = 0;
    for (const Period *period = periods; period < periods + count; period++)
        columns += 2 * (period->limits.count + period->active.count + 1) + period->extras.count;
    return columns;
}

bool block_solve(const Model *model, Period *periods, int count, Error *error)
{
    Arena scratch = {0};
    Lp lp = {&scratch};
    lp_expect(&lp, expected_columns(periods, count));
    IntervalLp *parts = NEW(&scratch, IntervalLp, count);
    for (int t = 0; t < count; t++)
        parts[t] = add_rows(model, &periods[t], &lp);
    for (int t = 0; t < count; t++)
        add_columns(&parts[t]);
    bool solved = lp_solve(&lp, error);
    for (int t = 0; solved && t < count; t++)
        read_solution(&parts[t]);
    arena_free(&scratch);
    return solved;
}
