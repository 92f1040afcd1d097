/* The fast path against the full model, on random networks with ramps, shifters and tight limits. */
#include "backend/market/offers.h"
#include "tests/bench/full_model.h"
#include "tests/unit/test.h"

enum { INTERVALS = 4 };

static void add_network(Arena *arena, Case *grid, int buses, uint64_t *seed)
{
    for (int b = 0; b < buses; b++)
        PUSH(arena, grid->buses, (Bus){"bus", 0, b % 4 == 3 ? 0 : random_between(seed, b ? -10 : 20, 100)});
    for (int l = 1; l < buses * 3 / 2; l++) {
        int from = l < buses ? l : 1 + random_below(seed, buses - 1);
        PUSH(arena, grid->branches,
             (Branch){"line", from, random_below(seed, from), random_between(seed, 0.01, 0.2),
                      l % 7 ? 0 : random_between(seed, -2, 2),
                      l % 5 ? random_between(seed, 70, 400) : INFINITY, l < buses || l % 6});
    }
}

/* Prices are whole dollars, so that there are ties. */
static void add_units(Arena *arena, Case *grid, int units, uint64_t *seed)
{
    double size = random_between(seed, 55, 130) * grid->buses.count / units;
    for (int r = 0; r < units; r++) {
        Resource unit = {.bus = random_below(seed, grid->buses.count),
                         .pmax = random_between(seed, 0.3, 1.7) * size};
        Bid bid = {BID_MARKET_BOTH};
        unit.pmin = r % 3 ? 0 : unit.pmax * random_between(seed, -0.2, 0.4);
        unit.ramp_mw_per_min = r % 4 ? unit.pmax * random_between(seed, 0.01, 0.08) : INFINITY;
        for (int s = 1, steps = 1 + random_below(seed, 5), price = random_below(seed, 80) - 10; s <= steps;
             s++, price += random_below(seed, 15))
            PUSH(arena, bid.steps, (BidStep){unit.pmin + (unit.pmax - unit.pmin) * s / steps, price});
        PUSH(arena, unit.bids, bid);
        PUSH(arena, grid->resources, unit);
    }
}

static DispatchProblem random_problem(Arena *arena, Network *network, uint64_t seed, Error *error)
{
    Case *grid = NEW(arena, Case, 1);
    bool large = seed % 10 == 0; /* more steps than an interval starts with */
    add_network(arena, grid, large ? 60 : 3 + random_below(&seed, 15), &seed);
    add_units(arena, grid, large ? 300 : 3 + random_below(&seed, 25), &seed);
    ASSERT_OK(network_open(network, arena, grid, error));
    Offer *offers = NEW(arena, Offer, grid->resources.count);
    double *initial_mw = NEW(arena, double, grid->resources.count);
    DispatchInput *inputs = NEW(arena, DispatchInput, INTERVALS);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        offers[r] = offer_from_bid(unit, unit->bids.items, unit->pmax);
        initial_mw[r] = random_between(&seed, unit->pmin, unit->pmax);
    }
    for (int t = 0; t < INTERVALS; t++) {
        double *demand_mw = NEW(arena, double, grid->buses.count), scale = random_between(&seed, 0.8, 1.3);
        for (int b = 0; b < grid->buses.count; b++)
            demand_mw[b] = grid->buses.items[b].load_mw * scale;
        inputs[t] = (DispatchInput){offers, demand_mw};
    }
    return (DispatchProblem){network,
                             inputs,
                             INTERVALS,
                             5,
                             random_below(&seed, 2) ? initial_mw : NULL,
                             {1500, 10000, 10000, -10000}};
}

/* Also checks that each unit keeps to its range and its ramp. */
static double bid_cost(const DispatchProblem *problem, const DispatchResult *results, int t)
{
    const Case *grid = problem->network->grid;
    const double *before = t ? results[t - 1].mw : problem->initial_mw;
    double cost = 0;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        double mw = results[t].mw[r], bottom = unit->pmin;
        ck_assert(mw > unit->pmin - 1e-4 && mw < unit->pmax + 1e-4);
        ck_assert(!before || fabs(mw - before[r]) < unit->ramp_mw_per_min * problem->minutes + 1e-4);
        EACH (const BidStep, step, unit->bids.items[0].steps) {
            cost += step->price * (clamp(mw, bottom, step->mw) - bottom);
            bottom = step->mw;
        }
    }
    return cost;
}

static double total_cost(const DispatchProblem *problem, const DispatchResult *results)
{
    const Case *grid = problem->network->grid;
    double cost = 0;
    for (int t = 0; t < problem->interval_count; t++) {
        double balance_mw = results[t].shortage_mw - results[t].surplus_mw;
        for (int r = 0; r < grid->resources.count; r++)
            balance_mw += results[t].mw[r];
        for (int b = 0; b < grid->buses.count; b++)
            balance_mw -= problem->intervals[t].demand_mw[b];
        ASSERT_NEAR(balance_mw, 0);
        cost += bid_cost(problem, results, t) +
                problem->penalties.balance * (results[t].shortage_mw + results[t].surplus_mw);
        EACH (const Constraint, constraint, results[t].constraints)
            cost += problem->penalties.flow_limit * fmax(0, fabs(constraint->flow_mw) - constraint->limit_mw);
    }
    return cost;
}

TEST(the_dispatch_is_feasible_and_costs_what_the_full_model_does)
{
    int congested = 0, unbalanced = 0;
    for (uint64_t seed = 1; seed <= 200; seed++) {
        Network network;
        DispatchResult results[INTERVALS];
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        ASSERT_OK(dispatch_solve(&problem, arena, results, error));
        double cost = total_cost(&problem, results), least = full_model_cost(&problem, true);
        ck_assert_msg(fabs(cost - least) < 0.5, "seed %d: %f against %f", (int)seed, cost, least);
        congested += results[0].constraints.count > 0;
        unbalanced += results[0].shortage_mw + results[0].surplus_mw > 0;
        network_close(&network);
    }
    ck_assert_int_gt(congested, 30);
    ck_assert_int_gt(unbalanced, 5);
}

TEST(with_losses_every_unit_follows_the_price_at_its_bus)
{
    int with_losses = 0;
    for (uint64_t seed = 1; seed <= 100; seed++) {
        Network network;
        DispatchResult lossless, result;
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        const Case *grid = network.grid;
        problem.interval_count = 1;
        problem.initial_mw = NULL;
        EACH (Branch, branch, grid->branches)
            branch->r = branch->x / 10;
        ASSERT_OK(dispatch_solve(&problem, arena, &lossless, error));
        problem.loss_base_mw = lossless.mw;
        ASSERT_OK(dispatch_solve(&problem, arena, &result, error));
        for (int r = 0; r < grid->resources.count; r++) {
            const Resource *unit = &grid->resources.items[r];
            double bottom = unit->pmin, lmp = result.lmp[unit->bus];
            with_losses += r == 0 && fabs(result.loss[unit->bus]) > 0.01;
            EACH (const BidStep, step, unit->bids.items[0].steps) {
                ck_assert(step->price > lmp - 1e-4 || result.mw[r] > step->mw - 1e-3);
                ck_assert(step->price < lmp + 1e-4 || result.mw[r] < bottom + 1e-3);
                bottom = step->mw;
            }
        }
        network_close(&network);
    }
    ck_assert_int_gt(with_losses, 80);
}

static double cost_with_more(Arena *arena, DispatchProblem problem, int t, int bus, double mw)
{
    DispatchInput *inputs = arena_copy(arena, problem.intervals, INTERVALS, sizeof *inputs);
    double *demand_mw =
        arena_copy(arena, inputs[t].demand_mw, (size_t)problem.network->grid->buses.count, sizeof(double));
    demand_mw[bus] += mw;
    inputs[t].demand_mw = demand_mw;
    problem.intervals = inputs;
    return full_model_cost(&problem, true);
}

TEST(a_price_lies_between_what_less_demand_saves_and_more_costs)
{
    const double step_mw = 0.05;
    int checked = 0;
    for (uint64_t seed = 1; seed <= 120; seed++) {
        Network network;
        DispatchResult results[INTERVALS];
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        int t = (int)seed % INTERVALS, bus = (int)seed % network.grid->buses.count;
        ASSERT_OK(dispatch_solve(&problem, arena, results, error));
        if (results[t].shortage_mw + results[t].surplus_mw == 0) {
            double cost = full_model_cost(&problem, true), lmp = results[t].lmp[bus];
            double saved = (cost - cost_with_more(arena, problem, t, bus, -step_mw)) / step_mw;
            double added = (cost_with_more(arena, problem, t, bus, step_mw) - cost) / step_mw;
            ck_assert_msg(lmp > saved - 0.01 && lmp < added + 0.01, "seed %d: %f is outside %f to %f",
                          (int)seed, lmp, saved, added);
            checked++;
        }
        network_close(&network);
    }
    ck_assert_int_gt(checked, 60);
}
