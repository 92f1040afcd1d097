/* The planner against trying every schedule, and whole commitments against the rules. All data is in whole
 * MW, so some best schedule is too. */
#include "backend/commitment/commit.h"
#include "backend/commitment/planner.h"
#include "tests/unit/test.h"

enum { HOURS = 6, LARGEST_RANGE = 4 };

#define SLACK_MW 1e-4

static ThermalUnit random_unit(Arena *arena, uint64_t *seed)
{
    ThermalUnit unit = {"unit", random_below(seed, 10) == 0, 1 + random_below(seed, 3)};
    int range = random_below(seed, LARGEST_RANGE + 1), slope = 5 + random_below(seed, 20);
    unit.pmax = unit.pmin + range;
    unit.ramp_up_mw = 1 + random_below(seed, LARGEST_RANGE);
    unit.ramp_down_mw = 1 + random_below(seed, LARGEST_RANGE);
    unit.start_mw = unit.pmin + random_below(seed, LARGEST_RANGE);
    unit.stop_mw = unit.pmin + random_below(seed, LARGEST_RANGE);
    unit.min_up_periods = random_below(seed, 4);
    unit.min_down_periods = random_below(seed, 4);
    unit.initially_on = unit.must_run || random_below(seed, 2);
    unit.initial_periods = 1 + random_below(seed, 3);
    unit.initial_mw = unit.initially_on ? unit.pmin + random_below(seed, range + 1) : 0;
    for (int above = 0, cost = random_below(seed, 60); above <= range;
         above++, cost += slope, slope += random_below(seed, 6))
        PUSH(arena, unit.costs, (CostPoint){unit.pmin + above, cost});
    PUSH(arena, unit.starts, (StartCost){1, random_below(seed, 20)});
    PUSH(arena, unit.starts, (StartCost){3, 20 + random_below(seed, 20)});
    return unit;
}

/* Whether the unit can run so, where 0 MW is off. Sets what it has to spare. */
static bool is_legal(const ThermalUnit *unit, const double *mw, double *spare_mw)
{
    bool was_on = unit->initially_on;
    double before = was_on ? unit->initial_mw - unit->pmin : 0;
    for (int t = 0, held = unit->initial_periods; t < HOURS; t++, held++) {
        bool on = mw[t] > 0;
        double above = on ? mw[t] - unit->pmin : 0,
               most = fmin(unit->pmax, unit->pmin + before + unit->ramp_up_mw);
        most = on && !was_on ? fmin(most, unit->start_mw) : most;
        most = t + 1 < HOURS && mw[t + 1] == 0 ? fmin(most, unit->stop_mw) : most;
        if ((on != was_on && held < (was_on ? unit->min_up_periods : unit->min_down_periods)) ||
            (!on && unit->must_run) || (was_on && !on && before + unit->pmin > unit->stop_mw + SLACK_MW) ||
            above < -SLACK_MW || mw[t] > most + SLACK_MW || before - above > unit->ramp_down_mw + SLACK_MW)
            return false;
        spare_mw[t] = on ? most - mw[t] : 0;
        held = on == was_on ? held : 0;
        was_on = on;
        before = above;
    }
    return true;
}

static double worth_of(const ThermalUnit *unit, const double *mw, const Forcing *forcings, Prices prices)
{
    bool on[HOURS];
    double spare_mw[HOURS], earnings = 0;
    if (!is_legal(unit, mw, spare_mw))
        return INFINITY;
    for (int t = 0; t < HOURS; t++) {
        on[t] = mw[t] > 0;
        if (forcings[t] == (on[t] ? FORCED_OFF : FORCED_ON))
            return INFINITY;
        earnings += prices.energy[t] * mw[t] + prices.reserve[t] * spare_mw[t];
    }
    return unit_schedule_cost(unit, HOURS, on, mw) - earnings;
}

static double best_by_trying_all(const ThermalUnit *unit, const Forcing *forcings, Prices prices)
{
    double mw[HOURS] = {0}, best = INFINITY;
    for (int t = 0; t < HOURS;) {
        best = fmin(best, worth_of(unit, mw, forcings, prices));
        for (t = 0; t < HOURS && mw[t] == unit->pmax; t++)
            mw[t] = 0;
        if (t < HOURS)
            mw[t] = mw[t] == 0 ? unit->pmin : mw[t] + 1;
    }
    return best;
}

TEST(the_planner_finds_the_best_of_all_schedules)
{
    uint64_t seed = 6;
    int impossible = 0;
    for (int trial = 0; trial < 600; trial++) {
        ThermalUnit unit = random_unit(arena, &seed);
        Planner planner = planner_new(arena, &(Fleet){HOURS, .units = {&unit, 1}});
        double energy[HOURS], reserve[HOURS], mw[HOURS], spare_mw[HOURS];
        Forcing forcings[HOURS];
        for (int t = 0; t < HOURS; t++) {
            energy[t] = random_between(&seed, -10, 60);
            reserve[t] = random_below(&seed, 2) * random_between(&seed, 0, 30);
            forcings[t] = random_below(&seed, 5) ? FREE : (Forcing)(1 + random_below(&seed, 2));
        }
        Prices prices = {energy, reserve};
        double found = planner_solve(&planner, &unit, forcings, prices),
               best = best_by_trying_all(&unit, forcings, prices);
        ck_assert_msg(found == best || fabs(found - best) < 1e-6, "trial %d: %f against %f", trial, found,
                      best);
        impossible += isinf(best);
        if (isinf(best))
            continue;
        planner_write(&planner, &(Schedule){(bool[HOURS]){0}, mw, spare_mw});
        ASSERT_NEAR(worth_of(&unit, mw, forcings, prices), best);
    }
    ck_assert(impossible > 20 && impossible < 300);
}

/* Demand and reserve are those of some schedule of each unit, so they can be met at no more than its cost. */
static Fleet random_fleet(Arena *arena, uint64_t seed, double *known_cost)
{
    Fleet fleet = {HOURS, NEW(arena, double, HOURS), NEW(arena, double, HOURS),
                   NEW(arena, OtherSupply, HOURS)};
    for (int u = 0; u < 8; u++) {
        ThermalUnit unit = random_unit(arena, &seed);
        double mw[HOURS], spare_mw[HOURS];
        bool on[HOURS];
        do
            for (int t = 0; t < HOURS; t++) {
                on[t] = random_below(&seed, 3);
                mw[t] = on[t] * (unit.pmin + random_below(&seed, (int)(unit.pmax - unit.pmin) + 1));
            }
        while (!is_legal(&unit, mw, spare_mw));
        for (int t = 0; t < HOURS; t++) {
            fleet.demand_mw[t] += mw[t];
            fleet.reserve_mw[t] += spare_mw[t] / 2;
        }
        *known_cost += unit_schedule_cost(&unit, HOURS, on, mw);
        PUSH(arena, fleet.units, unit);
    }
    return fleet;
}

TEST(a_commitment_keeps_every_rule_and_beats_a_known_one)
{
    for (uint64_t seed = 1; seed <= 12; seed++) {
        double known_cost = 0, supply_mw[HOURS] = {0}, held_mw[HOURS] = {0}, spare_mw[HOURS];
        Fleet fleet = random_fleet(arena, seed, &known_cost);
        Commitment commitment;
        ASSERT_OK(commit_fleet(arena, &fleet, (Effort){2e-3, 400000000}, &commitment, error));
        for (int u = 0; u < fleet.units.count; u++) {
            ck_assert(is_legal(&fleet.units.items[u], commitment.schedules[u].mw, spare_mw));
            for (int t = 0; t < HOURS; t++) {
                supply_mw[t] += commitment.schedules[u].mw[t];
                held_mw[t] += spare_mw[t];
            }
        }
        for (int t = 0; t < HOURS; t++) {
            ASSERT_NEAR(supply_mw[t], fleet.demand_mw[t]);
            ck_assert_double_ge(held_mw[t], fleet.reserve_mw[t] - 1e-3);
        }
        ck_assert(commitment.bound <= commitment.cost && commitment.cost <= known_cost);
    }
}
