/* Setting up the model, and what every family of rows does with positions and links. */
#include "backend/solver/model.h"

#include "backend/grid/ptdf.h"

/* Returns each bus's share of its island's load. Demand often only scales from one interval to the next. Then
 * `before` is returned, so that whatever depends on the shares is computed once. */
static const double *find_shares(const Model *model, const Period *period, const double *before)
{
    int buses = model->grid->buses.count, b = 0;
    ptdf_load_shares(model->network, period->input->demand_mw, model->by_bus);
    while (before && b < buses && fabs(model->by_bus[b] - before[b]) <= 1e-12 * before[b])
        b++;
    return b == buses ? before : arena_copy(model->arena, model->by_bus, (size_t)buses, sizeof(double));
}

static Period period_new(const Model *model, const DispatchInput *input, const Period *before)
{
    Arena *arena = model->arena;
    int islands = model->network->island_count;
    Period period = {
        .input = input,
        .repriced = true,
        .balance = NEW(arena, SoftRow, islands),
        .shortage_cost = input->penalties.balance,
        .surplus_cost = input->penalties.balance,
        .flow_mw = NEW(arena, double, model->grid->branches.count),
        .needed_mw = NEW(arena, double, islands),
        .base_relief_mw = NEW(arena, double, islands),
        .lmp = NEW(arena, double, model->grid->buses.count),
    };
    period.share = find_shares(model, &period, before ? before->share : NULL);
    for (int b = 0; b < model->grid->buses.count; b++)
        period.load_mw += fabs(input->demand_mw[b]);
    return period;
}

static void add_reductions(const Model *model, Period *period)
{
    const Case *grid = model->grid;
    int islands = model->network->island_count;
    period->reductions = NEW(model->arena, Position, grid->areas.count);
    period->area_delivery = NEW(model->arena, double, grid->areas.count *islands);
    for (int a = 0; a < grid->areas.count; a++) {
        const Offer *offer = &period->input->reductions[a];
        period->reductions[a] = position_extra(offer->steps, offer->step_count);
        period_open_extra(model, period, &period->reductions[a]);
        period->reductions[a].node = grid->buses.count + a;
    }
    for (int b = 0; b < grid->buses.count; b++)
        period->area_delivery[grid->buses.items[b].area * islands + model->network->island_of[b]] +=
            model_area_weight(model, b) * (1 - period->loss_factor[b]);
}

static void add_node_offers(const Model *model, Period *period)
{
    const Case *grid = model->grid;
    Position *position = period->at_nodes = NEW(model->arena, Position, period->input->node_offers.count);
    EACH (const NodeOffer, each, period->input->node_offers) {
        bool is_bus = each->node >= grid->areas.count;
        *position =
            (Position){each->offer.steps, .low_mw = each->offer.low_mw, .high_mw = each->offer.high_mw,
                       .node = each->node + (is_bus ? -grid->areas.count : grid->buses.count),
                       .last = each->offer.step_count};
        position_fit(position);
        if (is_bus)
            model->monitors->has_movable[position->node] = true;
        period_open_extra(model, period, position++);
    }
}

Model model_new(const DispatchProblem *problem, Arena *arena)
{
    const Case *grid = problem->network->grid;
    Model model = {
        .problem = problem,
        .network = problem->network,
        .grid = grid,
        .arena = arena,
        .periods = NEW(arena, Period, problem->interval_count),
        .monitors = NEW(arena, Monitors, 1),
        .budget_enforced = NEW(arena, bool, problem->budgets.count),
        .by_bus = NEW(arena, double, grid->buses.count),
        .load_flows = NEW(arena, LoadFlow, problem->interval_count),
    };
    for (int t = 0; t < problem->interval_count; t++)
        model.periods[t] = period_new(&model, &problem->intervals[t], t > 0 ? &model.periods[t - 1] : NULL);
    losses_linearise(&model);
    ramps_narrow(&model);
    *model.monitors = (Monitors){.at_bus = NEW(arena, BusMonitor *, grid->buses.count),
                                 .has_movable = NEW(arena, bool, grid->buses.count)};
    EACH (const int, r, model.movable)
        model.monitors->has_movable[grid->resources.items[*r].bus] = true;
    for (int t = 0; t < problem->interval_count; t++)
        if (problem->intervals[t].reductions) {
            add_reductions(&model, &model.periods[t]);
            add_node_offers(&model, &model.periods[t]);
        }
    return model;
}

void position_fit(Position *position)
{
    if (position->high_mw - position->low_mw < MW_TOLERANCE)
        position->last = position->first;
    while (position->first < position->last - 1 && position->steps[position->first].mw <= position->low_mw)
        position->first++;
    while (position->last - 1 > position->first &&
           position->steps[position->last - 2].mw >= position->high_mw)
        position->last--;
    position->open_from = position->open_to = position->first;
    position->mw = position->low_mw;
    position->basic_step = -1;
}

void position_open(Position *position, double from_mw, double to_mw)
{
    while (position->open_from > position->first && position_edge(position, position->open_from) > from_mw)
        position->open_from--;
    while (position->open_to < position->last && position_edge(position, position->open_to) < to_mw)
        position->open_to++;
}

void period_activate(const Model *model, Period *period, Position *position)
{
    if (!position->active && position->open_from < position->open_to) {
        PUSH(model->arena, period->active, position);
        position->active = true;
    }
}

void position_place(Position *position, double mw)
{
    int step = position->first;
    while (step < position->last && position_edge(position, step + 1) <= mw + GUESS_TOLERANCE)
        step++;
    bool inside = step < position->last && mw > position_edge(position, step) + GUESS_TOLERANCE;
    position->mw = inside ? mw : position_edge(position, step);
    position->basic_step = inside ? step : -1;
    position->open_from = step;
    position->open_to = step + inside;
}

double position_price(const Period *period, const Position *position)
{
    double price = position->node == NO_NODE ? 0 : period->lmp[position->node] + position->lmp_offset;
    for (const Term *term = position->terms; term; term = term->next_of_position)
        price += term->weight * term->link->dual;
    return price;
}

Position position_extra(const BidStep *steps, int count)
{
    Position extra = {steps, .high_mw = count ? steps[count - 1].mw : 0, .node = NO_NODE, .last = count};
    position_fit(&extra);
    return extra;
}

void period_open_extra(const Model *model, Period *period, Position *extra)
{
    extra->open_from = extra->first;
    extra->open_to = extra->last;
    if (extra->first < extra->last)
        PUSH(model->arena, period->extras, extra);
}

Position *period_add_extra(const Model *model, Period *period, const BidStep *steps, int count)
{
    Position *extra = NEW(model->arena, Position, 1);
    *extra = position_extra(steps, count);
    period_open_extra(model, period, extra);
    return extra;
}

Link *period_add_link(const Model *model, Period *period, int back, double least, double most)
{
    Link *link = NEW(model->arena, Link, 1);
    *link = (Link){.least = fmax(least, -UNLIMITED_MW),
                   .most = fmin(most, UNLIMITED_MW),
                   .status = LP_BASIC,
                   .back = back};
    PUSH(model->arena, period->links, link);
    period->solved = false;
    for (int t = 0; t < back; t++)
        period[-t].joined = true;
    return link;
}

Term *link_add(const Model *model, Link *link, Position *position, double weight)
{
    Term *term = NEW(model->arena, Term, 1);
    *term = (Term){link, position, weight, weight, link->terms, position->terms};
    return link->terms = position->terms = term;
}

double link_activity(const Link *link)
{
    double sum = 0;
    for (const Term *term = link->terms; term; term = term->next_of_link)
        sum += term_value(term, term->position->mw);
    return sum;
}

double offer_cost(const Offer *offer, double from_mw, double to_mw)
{
    double cost = 0;
    for (const BidStep *step = offer->steps; step < offer->steps + offer->step_count && from_mw < to_mw;
         step++) {
        double top_mw = clamp(step->mw, from_mw, to_mw);
        cost += step->price * (top_mw - from_mw);
        from_mw = top_mw;
    }
    return cost;
}
