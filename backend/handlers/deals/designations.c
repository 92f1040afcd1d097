/* Handles `designations`, which shows how each path has fared in the real-time market's competitiveness tests
 * (39.7.3.4). */
#include "backend/engine/solved_intervals.h"
#include "backend/grid/deal_query.h"
#include "backend/handlers/call.h"
#include "backend/market/mitigation.h"
#include "backend/market/timeline.h"

/* One path's record. An hour counts as congested, or as failed, if any one of its intervals does. */
typedef struct {
    int congested_hours, failed_hours;
    Instant last_congested, last_failed;
} Tests;

/* Test results are not stored, so this repeats the test on the interval's offers and published result. */
static bool test_again(const Call *call, Instant start, Constraint constraint, bool *competitive)
{
    Arena scratch = {0};
    SolvedInterval solved;
    bool ok = engine_solved_interval(call->engine, &scratch, MARKET_FMM, start, &solved, call->error);
    if (ok) {
        EACH (const int, r, solved.horizon->committed) {
            solved.slot->on[*r] = solved.outcome->states[*r].status == UNIT_ON;
            solved.slot->forcings[*r] = FREE;
        }
        constraint.limit_mw = fabs(constraint.flow_mw);
        *competitive = mitigation_relief_is_competitive(solved.horizon, &constraint);
    }
    arena_free(&scratch);
    return ok;
}

static bool count_interval(const Call *call, Instant start, Tests *by_path)
{
    const Outcome *outcome = results_at(engine_results(call->engine, MARKET_FMM), start, call->error);
    if (!outcome || outcome->basis != BASIS_CLEARED)
        return outcome;
    Instant hour = hour_start(start);
    EACH (const Constraint, constraint, outcome->constraints) {
        if (!limit_numbered(call->grid, constraint->limit).path)
            continue;
        Tests *tests = &by_path[constraint->limit - limit_of_path(call->grid, 0)];
        bool competitive = true;
        tests->congested_hours += tests->last_congested != hour;
        tests->last_congested = hour;
        if (tests->last_failed != hour && !test_again(call, start, *constraint, &competitive))
            return false;
        tests->failed_hours += !competitive;
        tests->last_failed = competitive ? tests->last_failed : hour;
    }
    return true;
}

static void add_path(const Call *call, int path, Tests tests, Deals in_force)
{
    const char *name = call->grid->paths.items[path].name;
    const PathDesignation *entered = deals_designation(in_force, limit_of_path(call->grid, path));
    int passed_hours = tests.congested_hours - tests.failed_hours;
    Designation found = mitigation_designation(&call->grid->tariff, tests.congested_hours, passed_hours);
    TABLE_ADD(call->table, cell_text(name), cell_number(tests.congested_hours), cell_number(passed_hours),
              cell_text(designations[found].word),
              cell_text(entered ? designations[entered->status].word : NULL));
    if (tests.congested_hours >= call->grid->tariff.designation_hours &&
        (entered ? entered->status : PATH_COMPETITIVE) != found)
        notes_add(call->notes, "To follow the tests: designate %s %s", name, designations[found].word);
}

bool handle_designations(Call *call)
{
    static const Column columns[] = {{"line"},
                                     {"congested_hours", COLUMN_INTEGER},
                                     {"competitive_hours", COLUMN_INTEGER},
                                     {"by_tests"},
                                     {"designated"}};
    const Case *grid = call->grid;
    if (!grid->uses.mitigation)
        return FAIL(call->error, "no path is tested: this case has mitigation = no (39.7.2)");
    Window published = engine_published(call->engine, MARKET_FMM);
    Instant first =
        later(published.from, day_start(trading_day(call->now) - (Day)grid->tariff.designation_days + 1));
    Tests *by_path = NEW(call->arena, Tests, grid->paths.count);
    for (Instant start = first; grid->paths.count && start < published.to; start += market_length(MARKET_FMM))
        if (!count_interval(call, start, by_path))
            return false;
    Deals in_force = deals_at(call->arena, call->desk->deals, BID_MARKET_RTM, call->now);
    TABLE_START(call->table, columns);
    for (int path = 0; path < grid->paths.count; path++)
        add_path(call, path, by_path[path], in_force);
    return true;
}
