/* Ranks the units that could meet a need, by how much relief each MW of their move gives and what it costs
 * (34.11). */
#include "backend/analysis/candidates.h"

#include <stdlib.h>

#include "backend/grid/ptdf.h"
#include "backend/operations/instruction.h"

enum { USUAL_HOURS = 2, REFINEMENTS = 3, LARGEST_TRIAL_MW = 100 };

/* Every move is taken to cost at least this many $/MWh, so that of two free moves the more effective ranks
 * first. */
#define LEAST_COST 1.0
#define LEAST_MOVE_MW 0.1

/* Below this effectiveness, the units that make up for a move matter more than the move itself, so the figure
 * is rough. */
#define SLIGHT_EFFECTIVENESS 0.1

const Choice candidate_sources[] = {
    [SOURCE_BID] = {"bid"}, [SOURCE_NO_BID] = {"no-bid"}, [SOURCE_CONDITION_2] = {"rmr-2"}, {0}};

/* A bid step that the market could take next, or give up next. */
typedef struct {
    int resource;
    double mw, price;
    double distance; /* from the price at its bus */
} MarginalStep;

typedef LIST(MarginalStep) MarginalSteps;

typedef struct {
    const SolvedInterval *solved;
    Need need;
    const double *factors, *at_load; /* by bus and by island, in the direction of the flow */
    MarginalSteps margins[2];        /* the steps that would fall, and those that would rise */
    int lost_unit;                   /* the unit whose loss makes the flow too large, or -1 */
} Search;

/* Returns the shift factor of a resource. The lost unit has that of the load, because the load takes up its
 * output wherever the unit is. */
static double factor_of(const Search *search, int r)
{
    int bus = search->solved->grid->resources.items[r].bus;
    return r == search->lost_unit ? search->at_load[search->solved->network->island_of[bus]]
                                  : search->factors[bus];
}

static int by_distance(const void *left, const void *right)
{
    const MarginalStep *a = left, *b = right;
    int order = number_compare(a->distance, b->distance);
    return order ? order : a->resource - b->resource;
}

static MarginalSteps find_margins(const SolvedInterval *solved, int direction)
{
    MarginalSteps margins = {0};
    for (int r = 0; r < solved->grid->resources.count; r++) {
        const Offer *offer = &solved->slot->offers[r];
        double mw = solved->outcome->mw[r], bottom_mw = offer->low_mw;
        for (int s = 0; solved->outcome->states[r].status == UNIT_ON && s < offer->step_count; s++) {
            const BidStep *step = &offer->steps[s];
            double top_mw = clamp(step->mw, bottom_mw, offer->high_mw);
            double width_mw = direction > 0 ? top_mw - fmax(bottom_mw, mw) : fmin(top_mw, mw) - bottom_mw;
            if (width_mw > SAME_MW)
                PUSH(solved->arena, margins,
                     (MarginalStep){r, width_mw, step->priority ? solved_lmp(solved, r) : step->price,
                                    fabs(step->price - solved_lmp(solved, r))});
            bottom_mw = top_mw;
        }
    }
    if (margins.count)
        qsort(margins.items, (size_t)margins.count, sizeof *margins.items, by_distance);
    return margins;
}

typedef struct {
    double effectiveness, displaced_price;
} Response;

/* Returns the share of a resource's MW that reaches the load. Its LMP against the price of energy shows what
 * losses and congestion leave. */
static double delivery(const SolvedInterval *solved, int r, double move_mw)
{
    double energy = solved->outcome->energy[solved->grid->areas.count + solved->grid->resources.items[r].bus];
    return network_strands(solved->network, r) ? 0
           : move_mw > 0 && energy > 0         ? clamp(solved_lmp(solved, r) / energy, 0, 1)
                                               : 1;
}

/* Finds how the other units respond when one moves by `move_mw`, and so the move's effectiveness and the
 * price that it displaces. Whatever they cannot make up falls on the load. */
static Response respond(const Search *search, int r, double move_mw)
{
    const SolvedInterval *solved = search->solved;
    int bus = solved->grid->resources.items[r].bus, island = solved->network->island_of[bus];
    double size_mw = fabs(move_mw), left_mw = size_mw, flow_mw = 0, cost = 0;
    if (!search->factors)
        return (Response){move_mw * search->need.direction > 0 ? delivery(solved, r, move_mw) : 0,
                          move_mw > 0 ? 0 : solved->slot->bid_cap};
    const MarginalSteps *margins = &search->margins[move_mw < 0];
    for (int i = 0; i < margins->count && left_mw > 0; i++) {
        const MarginalStep *margin = &margins->items[i];
        int other = solved->grid->resources.items[margin->resource].bus;
        double mw = margin->resource == r || solved->network->island_of[other] != island
                        ? 0
                        : fmin(margin->mw, left_mw);
        flow_mw += mw * factor_of(search, margin->resource);
        cost += mw * margin->price;
        left_mw -= mw;
    }
    double others = (flow_mw + left_mw * search->at_load[island]) / size_mw;
    return (Response){(move_mw > 0 ? 1 : -1) * (others - factor_of(search, r)),
                      (cost + left_mw * solved->outcome->system_price) / size_mw};
}

/* Returns how many MW the other units could make up for a unit that falls. A move that would leave load unmet
 * is not offered. */
static double cover_mw(const Search *search, int r, int direction)
{
    const SolvedInterval *solved = search->solved;
    const int *island_of = solved->network->island_of;
    const Resource *units = solved->grid->resources.items;
    double mw = solved->outcome->surplus_mw;
    if (!search->factors || direction > 0)
        return INFINITY;
    EACH (const MarginalStep, margin, search->margins[1]) {
        if (mw >= units[r].pmax - units[r].pmin)
            break;
        mw += margin->resource != r && island_of[units[margin->resource].bus] == island_of[units[r].bus]
                  ? margin->mw
                  : 0;
    }
    return mw;
}

/* Returns the output to which a unit could move in a direction. A unit that bids goes no higher than its
 * bid. */
static double reach_mw(const SolvedInterval *solved, int r, int direction)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const Offer *offer = &solved->slot->offers[r];
    const UnitOverrides *overridden = &solved->slot->unit_overrides[r];
    const BidStep *top =
        offer->step_count && !unit->hourly_block ? &offer->steps[offer->step_count - 1] : NULL;
    if (direction > 0)
        return fmin(fmin(offer->ceiling_mw, overridden->max_mw),
                    top && top->mw > solved->outcome->mw[r] + SAME_MW ? top->mw : INFINITY);
    return solved->outcome->states[r].status != UNIT_ON
               ? 0
               : fmax(fmax(unit->pmin, overridden->rerated_mw), overridden->min_mw);
}

/* Sets the candidate's price to the mean of its bid steps over the move. The default energy bid stands in for
 * any part that they do not cover. */
static void set_price(const SolvedInterval *solved, Candidate *candidate)
{
    int r = candidate->resource;
    const Resource *unit = &solved->grid->resources.items[r];
    const Bid *bid =
        unit_overrides_bid(&solved->slot->unit_overrides[r], unit, PRODUCT_ENERGY, solved->slot->hour);
    double low_mw = fmax(fmin(candidate->from_mw, candidate->to_mw), unit->pmin), mw = low_mw, cost = 0;
    double high_mw = fmax(fmax(candidate->from_mw, candidate->to_mw), low_mw + SAME_MW);
    for (int s = 0; bid && s < bid->steps.count; s++) {
        double top_mw = clamp(bid->steps.items[s].mw, mw, high_mw);
        cost += (top_mw - mw) * clamp(bid->steps.items[s].price, solved->grid->tariff.energy_bid_floor,
                                      solved->slot->bid_cap);
        mw = top_mw;
    }
    bool covered = mw >= high_mw - SAME_MW / 2;
    candidate->source = covered ? SOURCE_BID : unit->rmr_condition == 2 ? SOURCE_CONDITION_2 : SOURCE_NO_BID;
    candidate->price = (covered ? cost : cost + (high_mw - mw) * unit->deb) / (high_mw - low_mw);
}

static void set_cost(const Search *search, Candidate *candidate, double displaced_price)
{
    const SolvedInterval *solved = search->solved;
    const Resource *unit = &solved->grid->resources.items[candidate->resource];
    const UnitState *state = &solved->outcome->states[candidate->resource];
    double move_mw = candidate->to_mw - candidate->from_mw,
           price = isnan(candidate->price) ? solved->slot->bid_cap : candidate->price;
    double off_minutes = state->since ? (double)(search->need.now - state->since) / MINUTE : INFINITY;
    double dollars = move_mw * (price - displaced_price);
    Instruction order = {.min_mw = move_mw > 0 ? candidate->to_mw : -INFINITY,
                         .max_mw = move_mw > 0 ? INFINITY : candidate->to_mw};
    if (candidate->starts)
        dollars +=
            unit->min_load_cost - price * unit->pmin + resource_start(unit, off_minutes).cost / USUAL_HOURS;
    candidate->cost = fmax(dollars / fabs(move_mw), LEAST_COST) / candidate->effectiveness;
    candidate->minutes =
        (double)(instruction_ready_at(unit, state, &order, search->need.now) - search->need.now) / MINUTE +
        instruction_ramp_minutes(unit, state, candidate->from_mw, &order);
}

/* Adds a unit's move in one direction to `found`, if it helps. The size of the move and its effectiveness
 * depend on each other, so each is found from the other in turn. The order is in whole MW where the unit has
 * room for that. */
static void consider(const Search *search, int r, int direction, Candidates *found)
{
    const SolvedInterval *solved = search->solved;
    const Resource *unit = &solved->grid->resources.items[r];
    Candidate candidate = {r, .from_mw = solved->outcome->mw[r],
                           .starts = solved->outcome->states[r].status != UNIT_ON};
    double room_mw = fmin(direction * (reach_mw(solved, r, direction) - candidate.from_mw),
                          cover_mw(search, r, direction));
    double move_mw = fmin(room_mw, isinf(search->need.mw) ? LARGEST_TRIAL_MW : search->need.mw);
    double least = fmax(solved->grid->tariff.shift_factor_threshold, 1e-3);
    Response response = {0};
    for (int round = 0; round < REFINEMENTS; round++) {
        response = room_mw < LEAST_MOVE_MW ? (Response){0} : respond(search, r, direction * move_mw);
        if (response.effectiveness < least)
            return;
        move_mw = fmin(room_mw, fmax(search->need.mw / response.effectiveness,
                                     candidate.starts ? unit->pmin : LEAST_MOVE_MW));
    }
    double whole_mw = direction * ceil(direction * candidate.from_mw + move_mw - SAME_MW);
    double farthest_mw = direction * floor(10 * (direction * candidate.from_mw + room_mw) + SAME_MW) / 10;
    candidate.to_mw = direction > 0 ? fmin(whole_mw, farthest_mw) : fmax(whole_mw, farthest_mw);
    candidate.effectiveness = response.effectiveness;
    if (direction * (candidate.to_mw - candidate.from_mw) < SAME_MW || candidate.to_mw < unit->pmin)
        return;
    set_price(solved, &candidate);
    set_cost(search, &candidate, response.displaced_price);
    /* The market already counts what is bid as reserve, and spends limited energy where load is unmet. */
    bool is_short = !search->factors && direction > 0 && isfinite(search->need.mw);
    bool is_counted = (search->need.for_reserve && !candidate.starts) ||
                      (is_short && (unit->storage_mwh > 0 || isfinite(unit->daily_mwh)));
    if (!is_counted || candidate.source != SOURCE_BID)
        PUSH(solved->arena, *found, candidate);
}

static int by_rank(const void *left, const void *right)
{
    const Candidate *a = left, *b = right;
    int order = (a->effectiveness < SLIGHT_EFFECTIVENESS) - (b->effectiveness < SLIGHT_EFFECTIVENESS);
    order = order ? order : (int)a->source - (int)b->source;
    order = order ? order : number_compare(round(100 * a->cost), round(100 * b->cost));
    order = order ? order : number_compare(a->minutes, b->minutes);
    order = order ? order : number_compare(b->to_mw - b->from_mw, a->to_mw - a->from_mw);
    return order ? order : a->resource - b->resource;
}

Candidates candidates_rank(const SolvedInterval *solved, Need need)
{
    Search search = {solved, need};
    Candidates found = {0};
    if (need.limit != NO_LIMIT || need.factors) {
        double *factors = need.factors ? COPY(solved->arena, need.factors, solved->grid->buses.count)
                                       : ptdf_of(solved->network, solved->arena, need.limit),
               *share = NEW(solved->arena, double, solved->grid->buses.count);
        for (int b = 0; b < solved->grid->buses.count; b++)
            factors[b] *= need.direction;
        ptdf_load_shares(solved->network, solved->demand_mw, share);
        search = (Search){solved,
                          need,
                          factors,
                          ptdf_mean(solved->network, solved->arena, factors, share),
                          {find_margins(solved, -1), find_margins(solved, 1)},
                          need.limit == NO_LIMIT ? -1 : limit_lost_unit(solved->grid, need.limit)};
    }
    for (int r = 0; r < solved->grid->resources.count; r++)
        for (int direction = 1;
             direction >= -1 && !solved->slot->unit_overrides[r].out && !solved->slot->unit_overrides[r].held;
             direction -= 2)
            consider(&search, r, direction, &found);
    if (found.count)
        qsort(found.items, (size_t)found.count, sizeof *found.items, by_rank);
    return found;
}
