/* Tests the AC power flow against hand calculations. Most use a source of 1 pu at bus 0 and a load P at
 * bus 1. Through a reactance x the voltage of the load is given by V^2 = (1 + sqrt(1 - 4 x^2 P^2)) / 2, and
 * through a resistance r by V (1 - V) = r P. */
#include "backend/powerflow/equations.h"
#include "tests/unit/test.h"

#define ASSERT_PU(actual, expected) ck_assert_double_eq_tol(actual, expected, 1e-7)

static AcUnit holding(int bus, double mw, double setpoint_pu)
{
    return (AcUnit){bus, true, mw, 500, setpoint_pu, 0, -INFINITY, INFINITY};
}

static void add_bus(Arena *arena, AcModel *model, double load_mw, int joined_to, double r, double x)
{
    int bus = model->buses.count;
    PUSH(arena, model->buses, (AcBus){arena_printf(arena, "B%d", bus), .load_mw = load_mw});
    PUSH(arena, model->branches, (AcBranch){joined_to, bus, r, x, .tap = 1, .in_service = true});
}

static AcModel two_buses(Arena *arena, double load_mw, double r, double x)
{
    AcModel model = {0};
    PUSH(arena, model.buses, (AcBus){"B0", .is_reference = true});
    PUSH(arena, model.units, holding(0, 0, 1));
    add_bus(arena, &model, load_mw, 0, r, x);
    return model;
}

static bool solve(Arena *arena, const AcModel *model, AcOptions options, AcSolution *solution, Error *error)
{
    PowerFlow *flow = power_flow_open(arena, model);
    bool ok = power_flow_solve(flow, arena, model, options, solution, error);
    power_flow_close(flow);
    return ok;
}

static AcSolution solved(Arena *arena, const AcModel *model, AcOptions options)
{
    AcSolution solution;
    Error *error = NEW(arena, Error, 1);
    ASSERT_OK(solve(arena, model, options, &solution, error));
    return solution;
}

/* The three-bus system on which textbooks work Newton's method by hand. */
static AcModel textbook(Arena *arena)
{
    AcModel model = two_buses(arena, 400, 0.02, 0.04);
    add_bus(arena, &model, 0, 0, 0.01, 0.03);
    PUSH(arena, model.branches, (AcBranch){1, 2, 0.0125, 0.025, .tap = 1, .in_service = true});
    PUSH(arena, model.units, holding(2, 200, 1.04));
    model.buses.items[1].load_mvar = 250;
    model.units.items[0].setpoint_pu = 1.05;
    return model;
}

TEST(the_textbook_three_bus_system_has_its_published_solution)
{
    AcModel model = textbook(arena);
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ck_assert_double_eq_tol(solution.pu[1], 0.97168, 1e-5);
    ASSERT_NEAR(solution.degrees[1], -2.696);
    ASSERT_NEAR(solution.degrees[2], -0.4988);
    ck_assert_double_eq_tol(solution.unit_mw[0], 218.42, 0.01);
    ck_assert_double_eq_tol(solution.unit_mvar[0], 140.85, 0.01);
    ck_assert_double_eq_tol(solution.unit_mvar[1], 146.18, 0.01);
    ck_assert_double_eq_tol(solution.loss_mw, 18.42, 0.01);
    ck_assert_int_le(solution.iterations, 4);
}

TEST(a_load_behind_a_reactance_sags_and_the_source_gives_the_mvar_that_the_line_takes)
{
    AcModel model = two_buses(arena, 100, 0, 0.48);
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ASSERT_PU(solution.pu[1], 0.8);
    ASSERT_NEAR(solution.degrees[1], -asin(0.48 / 0.8) * 180 / M_PI);
    ASSERT_NEAR(solution.flows[0].from_mvar, 100 * 0.48 / (0.8 * 0.8));
    ASSERT_NEAR(solution.flows[0].to_mw, -100);
    ASSERT_NEAR(solution.loss_mw, 0);
}

TEST(a_load_beyond_the_nose_has_no_solution_and_the_error_names_its_bus)
{
    AcModel model = two_buses(arena, 104, 0, 0.48); /* the nose is at 1 / 2x, which is 104.17 MW */
    AcSolution solution = solved(arena, &model, (AcOptions){0}), before = solution;
    model.buses.items[1].load_mw = 105;
    ASSERT_FAILS(solve(arena, &model, (AcOptions){.start = &solution}, &solution, error), "has no solution");
    ASSERT_HAS(error->message, "pu at bus B1");
    ck_assert_ptr_eq(solution.pu, before.pu);
}

TEST(charging_and_capacitors_raise_an_open_end_and_a_line_reactor_lowers_it)
{
    AcModel model = two_buses(arena, 0, 0, 0.1);
    model.branches.items[0].b = 0.4;
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], 1 / (1 - 0.1 * 0.4 / 2));
    model.buses.items[1].shunt_mvar = 30;
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], 1 / (1 - 0.1 * (0.2 + 0.3)));
    model.branches.items[0].at_to.b = -0.9;
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], 1 / (1 - 0.1 * (0.2 + 0.3 - 0.9)));
}

TEST(a_tap_divides_the_voltage_and_a_shifter_delays_it)
{
    AcModel model = two_buses(arena, 100, 0, 0.48);
    model.branches.items[0].tap = model.units.items[0].setpoint_pu = 1.05;
    model.branches.items[0].shift_degrees = 10;
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ASSERT_PU(solution.pu[1], 0.8);
    ASSERT_NEAR(solution.degrees[1], -10 - asin(0.6) * 180 / M_PI);
    ASSERT_NEAR(solution.flows[0].from_mvar, 75);
}

TEST(constant_current_and_constant_impedance_load_fall_with_the_voltage)
{
    AcModel model = two_buses(arena, 0, 0.25, 0);
    model.buses.items[1].current_mw = 100;
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], 1 - 0.25);
    model.buses.items[1] = (AcBus){"B1", .shunt_mw = 100};
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ASSERT_PU(solution.pu[1], 1 / 1.25);
    ASSERT_NEAR(solution.loss_mw, 100 * 0.8 * 0.8 * 0.25);
}

TEST(the_losses_fall_to_the_reference_bus_or_are_shared_by_weight)
{
    AcModel model = two_buses(arena, 100, 0.16, 0); /* 0.8 pu, so 1.25 pu of current loses 25 MW */
    add_bus(arena, &model, 0, 0, 0, 0.5);
    PUSH(arena, model.units, holding(2, 100, 1));
    model.units.items[0].share = 1;
    model.units.items[1].share = 3;
    AcSolution alone = solved(arena, &model, (AcOptions){0});
    ASSERT_NEAR(alone.unit_mw[0], 25);
    ASSERT_NEAR(alone.unit_mw[1], 100);
    AcSolution shared = solved(arena, &model, (AcOptions){.shares_balance = true});
    ASSERT_NEAR(shared.islands.items[0].balance_mw, 25);
    ASSERT_NEAR(shared.unit_mw[0], 6.25);
    ASSERT_NEAR(shared.unit_mw[1], 118.75);
    ASSERT_NEAR(shared.degrees[2], asin(1.1875 * 0.5) * 180 / M_PI);
    ck_assert_int_le(shared.iterations, alone.iterations + 1);
}

TEST(a_unit_at_its_mvar_limit_lets_the_voltage_go_and_holds_it_again_when_it_can)
{
    AcModel model = two_buses(arena, 100, 0, 0.48);
    PUSH(arena, model.units, (AcUnit){1, true, .setpoint_pu = 1, .min_mvar = -50, .max_mvar = 10});
    model.buses.items[1].load_mvar = 10;
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ASSERT_NEAR(solution.unit_mvar[1], 10 + 100 * (1 - sqrt(1 - 0.48 * 0.48)) / 0.48);
    solution = solved(arena, &model, (AcOptions){.mvar_limits = true});
    ASSERT_PU(solution.pu[1], 0.8);
    ASSERT_NEAR(solution.unit_mvar[1], 10);
    ck_assert_int_eq(solution.mvar_state[1], MVAR_AT_MAX);

    model.buses.items[1] = (AcBus){"B1"};
    solution = solved(arena, &model, (AcOptions){.mvar_limits = true, .start = &solution});
    ASSERT_PU(solution.pu[1], 1);
    ck_assert_int_eq(solution.mvar_state[1], MVAR_FREE);

    model.buses.items[1].load_mvar = -100; /* V (V - 1) = 0.48 * 0.5 */
    solution = solved(arena, &model, (AcOptions){.mvar_limits = true, .start = &solution});
    ASSERT_PU(solution.pu[1], 1.2);
    ck_assert_int_eq(solution.mvar_state[1], MVAR_AT_MIN);
}

TEST(a_load_that_needs_more_mvar_than_the_units_have_has_no_solution_within_their_limits)
{
    AcModel model = two_buses(arena, 150, 0, 0.48);
    PUSH(arena, model.units, (AcUnit){1, true, .setpoint_pu = 1, .max_mvar = 5});
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], 1);
    ASSERT_FAILS(solve(arena, &model, (AcOptions){.mvar_limits = true}, &(AcSolution){0}, error),
                 "no solution within the Mvar limits");
}

TEST(the_units_of_a_bus_stand_at_the_same_point_of_their_mvar_ranges)
{
    AcModel model = two_buses(arena, 100, 0, 0.48); /* 75 Mvar is half way from -25 to 175 */
    model.units.items[0].min_mvar = 0;
    model.units.items[0].max_mvar = 50;
    PUSH(arena, model.units, (AcUnit){0, true, .setpoint_pu = 1, .min_mvar = -25, .max_mvar = 125});
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ASSERT_NEAR(solution.unit_mvar[0], 25);
    ASSERT_NEAR(solution.unit_mvar[1], 50);
}

TEST(an_island_has_its_own_balance_if_a_unit_holds_its_voltage_and_is_otherwise_dark)
{
    AcModel model = two_buses(arena, 0, 0, 0.1);
    add_bus(arena, &model, 100, 1, 0.16, 0);
    PUSH(arena, model.units, holding(1, 40, 1));
    model.branches.items[0].in_service = false;
    AcSolution solution = solved(arena, &model, (AcOptions){0});
    ck_assert_int_eq(solution.islands.count, 2);
    ck_assert_int_eq(solution.islands.items[1].reference, 1);
    ASSERT_PU(solution.pu[2], 0.8);
    ASSERT_NEAR(solution.unit_mw[1], 125);

    model.units.items[1].setpoint_pu = 0;
    solution = solved(arena, &model, (AcOptions){.start = &solution});
    ck_assert_double_eq(solution.pu[2], 0);
    ck_assert_double_eq(solution.unit_mw[1], 0);
    ASSERT_NEAR(solution.islands.items[1].unserved_mw, 100);

    model.branches.items[0].in_service = true;
    solution = solved(arena, &model, (AcOptions){.start = &solution});
    ck_assert_double_gt(solution.pu[2], 0.75);
    ASSERT_NEAR(solution.unit_mw[0], 100 + solution.loss_mw - 40);
}

TEST(a_start_on_the_lower_half_of_the_nose_curve_still_gives_the_upper_solution)
{
    AcModel model = two_buses(arena, 100, 0, 0.28);
    model.buses.items[0].pu = 1;
    model.buses.items[1].pu = 0.29;
    model.buses.items[1].degrees = -73;
    ASSERT_PU(solved(arena, &model, (AcOptions){0}).pu[1], sqrt((1 + sqrt(1 - 4 * 0.28 * 0.28)) / 2));
}

TEST(damped_steps_converge_from_a_start_at_which_full_steps_do_not)
{
    AcModel model = two_buses(arena, 100, 0, 0.48);
    Jacobian jacobian = jacobian_open(arena, &model);
    Equations equations = equations_new(arena, &jacobian, &model, false);
    Voltages start = {(double[]){1, 1.2}, (double[]){0, 0.8}};
    equations_set_voltages(&equations, start);
    ck_assert(!newton_solve(&equations, NEWTON_PLAIN));
    equations_set_voltages(&equations, start);
    ck_assert(newton_solve(&equations, NEWTON_DAMPED));
    ASSERT_PU(equations.voltages.pu[1], 0.8);
    jacobian_close(&jacobian);
}

TEST(a_solve_starts_from_an_earlier_one_and_does_not_depend_on_what_else_was_solved)
{
    AcModel model = textbook(arena), other = textbook(arena);
    AcSolution first = solved(arena, &model, (AcOptions){0}), again;
    ck_assert_int_eq(solved(arena, &model, (AcOptions){.start = &first}).iterations, 0);
    model.buses.items[1].load_mw = 410;
    AcSolution fresh = solved(arena, &model, (AcOptions){.start = &first});

    other.branches.items[2].in_service = false;
    PowerFlow *used = power_flow_open(arena, &other);
    ASSERT_OK(power_flow_solve(used, arena, &other, (AcOptions){0}, &again, error));
    other.buses.items[1].load_mw = 1e5;
    ck_assert(!power_flow_solve(used, arena, &other, (AcOptions){0}, &again, error));
    ASSERT_OK(power_flow_solve(used, arena, &model, (AcOptions){.start = &first}, &again, error));
    power_flow_close(used);
    ck_assert_mem_eq(again.pu, fresh.pu, 3 * sizeof(double));
    ck_assert_mem_eq(again.degrees, fresh.degrees, 3 * sizeof(double));
}

TEST(in_a_random_mesh_every_bus_balances_and_every_unit_keeps_to_its_limits)
{
    for (uint64_t trial = 1, seed = 1; trial <= 50; trial++) {
        AcModel model = two_buses(arena, 20, 0.01, 0.05);
        for (int b = 2; b < 20; b++) {
            add_bus(arena, &model, random_between(&seed, 0, 30), random_below(&seed, b), 0.01, 0.05);
            PUSH(arena, model.branches,
                 (AcBranch){b, random_below(&seed, b), 0.01, 0.08, 0.02, random_between(&seed, 0.97, 1.03),
                            random_between(&seed, -2, 2), b % 5 > 0});
            PUSH(arena, model.units,
                 (AcUnit){b, b % 3 == 0, 30, 50, random_between(&seed, 0.98, 1.04), 0, -15, 15, 1});
        }
        AcSolution solution = solved(arena, &model, (AcOptions){true, trial % 2 == 0});
        double complex *left = NEW(arena, double complex, model.buses.count);
        for (int l = 0; l < model.branches.count; l++) {
            left[model.branches.items[l].from] -= solution.flows[l].from_mw + I * solution.flows[l].from_mvar;
            left[model.branches.items[l].to] -= solution.flows[l].to_mw + I * solution.flows[l].to_mvar;
        }
        for (int u = 0; u < model.units.count; u++) {
            const AcUnit *unit = &model.units.items[u];
            double mvar = solution.unit_mvar[u], above = solution.pu[unit->bus] - unit->setpoint_pu;
            left[unit->bus] += solution.unit_mw[u] + I * mvar;
            ck_assert(!unit->on || fabs(above) < 1e-5 || fabs(mvar - (above < 0 ? 15 : -15)) < 1e-3);
            ck_assert(mvar > unit->min_mvar - 1e-3 && mvar < unit->max_mvar + 1e-3);
        }
        for (int b = 0; b < model.buses.count; b++)
            ASSERT_NEAR(cabs(left[b] - model.buses.items[b].load_mw), 0);
    }
}
