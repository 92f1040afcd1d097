/* The fast path against the full model, on random networks with ramps, shifters and tight limits, and on
 * every second one with services, stores and demand bids too. */
#include "backend/grid/ptdf.h"
#include "backend/market/offers.h"
#include "tests/bench/full_model.h"
#include "tests/unit/test.h"

enum { INTERVALS = 4 };

static void add_network(Arena *arena, Case *grid, int buses, uint64_t *seed)
{
    PUSH(arena, grid->areas, (Area){"even"});
    PUSH(arena, grid->areas, (Area){"odd"});
    for (int b = 0; b < buses; b++)
        PUSH(arena, grid->buses,
             (Bus){"bus", b % 2, b % 4 == 3 ? 0 : random_between(seed, b > 1 ? -10 : 40, 100)});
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
                         .pmax = random_between(seed, 0.3, 1.7) * size,
                         .efficiency = 1};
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

static BidSteps random_steps(Arena *arena, double mw, double lowest, double rise, uint64_t *seed)
{
    BidSteps steps = {0};
    for (int s = 1, count = 1 + random_below(seed, 2); s <= count; s++)
        PUSH(arena, steps, (BidStep){mw * s / count, lowest += random_below(seed, (int)rise)});
    return steps;
}

static void add_services(Arena *arena, const Case *grid, DispatchInput *input, uint64_t *seed)
{
    Offer *reductions = NEW(arena, Offer, grid->areas.count);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        ServiceOffer offer = {r, .top_mw = unit->pmax, .bottom_mw = unit->pmin, .reach_mw = unit->pmax / 3};
        for (Service service = 0; service < SERVICE_COUNT; service++)
            if (random_below(seed, 2))
                offer.steps[service] =
                    random_steps(arena, unit->pmax * random_between(seed, 0.05, 0.4), 0, 8, seed);
        PUSH(arena, input->service_offers, offer);
    }
    for (int i = 0; i < 2 * SERVICE_COUNT - 3; i++) {
        double mw = grid->buses.count * random_between(seed, 0.5, 4);
        PUSH(arena, input->requirements,
             (Requirement){i / SERVICE_COUNT, (Service)(i % SERVICE_COUNT), mw, i % 3 ? INFINITY : 2 * mw,
                           random_steps(arena, mw, 60, 300, seed)});
    }
    for (int a = 0; a < grid->areas.count; a++) {
        BidSteps steps = random_steps(arena, 20, 20, 60, seed);
        reductions[a] = (Offer){0, 20, 20, INFINITY, steps.items, steps.count};
    }
    input->reductions = reductions;
}

/* Every sixth unit has a budget from the start to each interval. */
static void add_budgets(Arena *arena, DispatchProblem *problem, uint64_t *seed)
{
    const Case *grid = problem->network->grid;
    for (int r = 0; r < grid->resources.count; r += 6) {
        double mwh = grid->resources.items[r].pmax / 12 * random_between(seed, 0.5, 3);
        for (int t = 0; t < INTERVALS; t++)
            PUSH(arena, problem->budgets, (Budget){r, 0, t, -mwh / 4, mwh, t % 2 * 0.1, 300});
    }
}

static DispatchProblem random_problem(Arena *arena, Network *network, uint64_t seed, Error *error)
{
    Case *grid = NEW(arena, Case, 1);
    bool whole = seed % 2;
    /* 300 units have more steps than an interval starts with, and 450 are enough for model_is_large. */
    int many = seed % 29 == 0 ? 450 : seed % 11 == 0 ? 300 : 0;
    add_network(arena, grid, many ? 60 : 3 + random_below(&seed, 15), &seed);
    add_units(arena, grid, many ? many : 3 + random_below(&seed, 25), &seed);
    case_finish(grid, arena);
    case_add_region(grid, arena, "part")->has_area[0] = true;
    ASSERT_OK(network_open(network, arena, grid, error));
    Offer *offers = NEW(arena, Offer, grid->resources.count);
    double *initial_mw = NEW(arena, double, grid->resources.count);
    DispatchInput *inputs = NEW(arena, DispatchInput, INTERVALS);
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        offers[r] = offer_from_bid(unit, unit->bids.items, unit->pmax);
        offers[r].ramp_mw = 5 * unit->ramp_mw_per_min;
        initial_mw[r] = random_between(&seed, unit->pmin, unit->pmax);
    }
    for (int t = 0; t < INTERVALS; t++) {
        double *demand_mw = NEW(arena, double, grid->buses.count), scale = random_between(&seed, 0.8, 1.3);
        for (int b = 0; b < grid->buses.count; b++)
            demand_mw[b] = grid->buses.items[b].load_mw * scale;
        inputs[t] = (DispatchInput){offers, demand_mw, {1500, 10000, 10000, -10000}};
        if (whole)
            add_services(arena, grid, &inputs[t], &seed);
    }
    DispatchProblem problem = {network,
                               inputs,
                               INTERVALS,
                               5,
                               random_below(&seed, 2) ? initial_mw : NULL,
                               .binding_count = INTERVALS};
    if (whole)
        add_budgets(arena, &problem, &seed);
    return problem;
}

/* Also checks that each unit keeps to its range, with its awards, and to its ramp. */
static double bid_cost(const DispatchProblem *problem, const DispatchResult *results, int t)
{
    const Case *grid = problem->network->grid;
    const double *before = t ? results[t - 1].mw : problem->initial_mw;
    double cost = 0;
    for (int r = 0; r < grid->resources.count; r++) {
        const Resource *unit = &grid->resources.items[r];
        double mw = results[t].mw[r], bottom = unit->pmin;
        Award award = awards_find(results[t].awards, r);
        double up_mw = award.mw[SERVICE_REG_UP] + award_operating_mw(&award);
        ck_assert(mw - award.mw[SERVICE_REG_DOWN] > unit->pmin - 1e-4 &&
                  mw + up_mw + award.mw[SERVICE_FLEX_RAMP] < unit->pmax + 1e-4);
        ck_assert(up_mw < unit->pmax / 3 + 1e-4);
        ck_assert(!before || fabs(mw - before[r]) < unit->ramp_mw_per_min * problem->minutes + 1e-4);
        EACH (const BidStep, step, unit->bids.items[0].steps) {
            cost += step->price * (clamp(mw, bottom, step->mw) - bottom);
            bottom = step->mw;
        }
    }
    return cost;
}

/* A branch is within its limit, or is reported as relaxed with its true flow. */
static void check_flows(const DispatchProblem *problem, const DispatchResult *result, int t)
{
    Arena arena = {0};
    const Case *grid = problem->network->grid;
    double *injection_mw = NEW(&arena, double, grid->buses.count),
           *share = NEW(&arena, double, grid->buses.count);
    double *flow_mw = NEW(&arena, double, grid->branches.count), excess_mw = 0;
    for (int b = 0; b < grid->buses.count; b++) {
        const Bus *bus = &grid->buses.items[b];
        injection_mw[b] =
            result->reduced_mw[bus->area] * bus->load_mw / grid->areas.items[bus->area].load_mw -
            problem->intervals[t].demand_mw[b];
    }
    for (int r = 0; r < grid->resources.count; r++)
        injection_mw[grid->resources.items[r].bus] += result->mw[r];
    ptdf_load_shares(problem->network, problem->intervals[t].demand_mw, share);
    network_flows_to_load(problem->network, &(LoadFlow){injection_mw, share, &excess_mw, flow_mw}, 1);
    EACH (const Constraint, constraint, result->constraints) {
        ck_assert_double_eq_tol(constraint->flow_mw, flow_mw[constraint->limit], 0.021);
        flow_mw[constraint->limit] = 0;
    }
    for (int l = 0; l < grid->branches.count; l++)
        ck_assert_double_lt(fabs(flow_mw[l]), grid->branches.items[l].limit_mw + 0.021);
    arena_free(&arena);
}

static void check_requirements(const DispatchProblem *problem, const DispatchResult *result, int t)
{
    const Case *grid = problem->network->grid;
    for (int i = 0; i < problem->intervals[t].requirements.count; i++) {
        const Requirement *requirement = &problem->intervals[t].requirements.items[i];
        double mw = result->requirements[i].short_mw;
        EACH (const Award, award, result->awards)
            for (Service service = 0; service < SERVICE_COUNT; service++)
                if (service_meets(service, requirement->service) &&
                    grid->regions.items[requirement->region].has_area[case_area_of(grid, award->resource)])
                    mw += award->mw[service];
        ck_assert(mw > requirement->least_mw - 2e-3 && mw < requirement->most_mw + 1e-3);
    }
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
        ASSERT_NEAR(balance_mw + results[t].reduced_mw[0] + results[t].reduced_mw[1], 0);
        check_flows(problem, &results[t], t);
        check_requirements(problem, &results[t], t);
        cost += bid_cost(problem, results, t) + results[t].other_cost;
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

/* Started from the solution of the same network with other demand. */
TEST(a_guess_changes_nothing_but_the_time_taken)
{
    for (uint64_t seed = 1; seed <= 60; seed++) {
        Network network;
        DispatchResult first[INTERVALS], second[INTERVALS];
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        DispatchInput *inputs = COPY(arena, problem.intervals, INTERVALS);
        ASSERT_OK(dispatch_solve(&problem, arena, first, error));
        for (int t = 0; t < INTERVALS - (int)seed % 3; t++)
            inputs[t].guess = guess_from_result(&first[(t + (int)seed / 3) % INTERVALS]);
        problem.intervals = inputs;
        ASSERT_OK(dispatch_solve(&problem, arena, second, error));
        ck_assert_double_eq_tol(total_cost(&problem, second), total_cost(&problem, first), 0.5);
        network_close(&network);
    }
}

TEST(flows_keep_to_their_limits_when_small_shift_factors_are_left_out)
{
    int dearer = 0;
    for (uint64_t seed = 1; seed <= 100; seed++) {
        Network network;
        DispatchResult exact[INTERVALS], results[INTERVALS];
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        ASSERT_OK(dispatch_solve(&problem, arena, exact, error));
        problem.least_shift_factor = 0.02;
        ASSERT_OK(dispatch_solve(&problem, arena, results, error));
        dearer += total_cost(&problem, results) > total_cost(&problem, exact) + 1;
        network_close(&network);
    }
    ck_assert_int_gt(dearer, 0);
}

TEST(with_losses_every_unit_follows_the_price_at_its_bus)
{
    int with_losses = 0;
    for (uint64_t seed = 2; seed <= 200; seed += 2) {
        Network network;
        DispatchResult lossless, result;
        DispatchProblem problem = random_problem(arena, &network, seed, error);
        const Case *grid = network.grid;
        problem.interval_count = 1;
        problem.initial_mw = NULL;
        EACH (Branch, branch, grid->branches)
            branch->r = branch->x / 10;
        ASSERT_OK(dispatch_solve(&problem, arena, &lossless, error));
        DispatchInput input = problem.intervals[0];
        input.loss_base_mw = lossless.mw;
        problem.intervals = &input;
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
