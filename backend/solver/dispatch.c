/* The rounds of a dispatch: a scheduling run for the MW, then a pricing run where something was given up or
 * prices are tied. */
#include "backend/solver/model.h"

/* How many steps, service offers and flow limits one round may add to an interval. These are multiplied by an
 * allowance that grows from round to round, so that few rounds are needed. */
enum { STEPS_PER_ROUND = 100, OFFERS_PER_ROUND = 20, LIMITS_PER_ROUND = 20, LARGEST_ALLOWANCE = 1000 };

/* The most times that a block is solved again only because its rows have drifted from the true flows. An
 * advisory interval is corrected only once. */
enum { MOST_CORRECTIONS = 6 };

static bool open_attractive(const Model *model, Period *periods, int count, int allowance)
{
    bool opened = false;
    for (Period *period = periods; period < periods + count; period++) {
        period->repriced =
            period->repriced && steps_open_attractive(model, period, STEPS_PER_ROUND * allowance);
        opened |= awards_open_attractive(model, period, OFFERS_PER_ROUND * allowance) || period->repriced;
    }
    return opened;
}

static bool enforce_links(const Model *model, Period *periods, int count, bool tight)
{
    bool ramps = ramps_enforce(model, periods, count, tight),
         budgets = budgets_enforce(model, periods, count, tight);
    bool capacities = false;
    for (Period *period = periods; !tight && period < periods + count; period++)
        capacities |= awards_enforce_violated(model, period);
    return ramps || budgets || capacities;
}

static void enforce_limits_early(const Model *model, Period *periods, int count)
{
    for (Period *period = periods; period < periods + count; period++)
        period->wants_base = flows_are_stale(model, period);
    flows_set_bases(model, periods, count);
    for (Period *period = periods; period < periods + count; period++)
        if (period->wants_base)
            limits_add_violated(model, period, LIMITS_PER_ROUND);
}

static bool is_left_alone(const Model *model, const Period *period, int corrections)
{
    return corrections > 0 && period->checked && !period_is_binding(model, period);
}

/* Solves a block again and again until it lacks no step, award or row and no limit is violated.
 *
 * Flows mean little while steps are missing, so they are checked once the steps are right. But each limit
 * that is then added unsettles the steps again, and for a large block a round costs more than a power flow.
 * So a large block also has its flows checked in every other round. */
static bool solve_block(const Model *model, Period *periods, int count, Error *error)
{
    for (int rounds = 0, allowance = 1, limit_rounds = 1, corrections = 0;;) {
        bool added = false, drifted = false;
        if (!block_solve(model, periods, count, error))
            return false;
        bool opened = open_attractive(model, periods, count, allowance),
             held = enforce_links(model, periods, count, false);
        allowance = opened ? min_int(2 * allowance, LARGEST_ALLOWANCE) : 1;
        if ((opened || held) && count > 1 && model_is_large(model) && ++rounds % 2 == 0)
            enforce_limits_early(model, periods, count);
        if (opened || held)
            continue;
        for (Period *period = periods; period < periods + count; period++)
            period->wants_base = !is_left_alone(model, period, corrections) && flows_are_stale(model, period);
        flows_set_bases(model, periods, count);
        for (Period *period = periods; period < periods + count; period++) {
            drifted =
                drifted || (!is_left_alone(model, period, corrections) && flows_have_drifted(model, period));
            added |= !period->checked && limits_add_violated(model, period, LIMITS_PER_ROUND * limit_rounds);
            period->solved = true;
        }
        if (!added && (!drifted || corrections++ == MOST_CORRECTIONS))
            return true;
        if (added && count == 1)
            steps_trim(periods);
        limit_rounds += added;
    }
}

/* Solves every block among the first `count` intervals that has changed, until no link between them is
 * missing. */
static bool solve_together(const Model *model, int count, Error *error)
{
    do
        for (int first = 0, end = 1; first < count; first = end++) {
            bool solved = model->periods[first].solved;
            for (; end < count && model->periods[end].joined; end++)
                solved = solved && model->periods[end].solved;
            if (!solved && !solve_block(model, &model->periods[first], end - first, error))
                return false;
        }
    while (enforce_links(model, model->periods, count, false));
    return true;
}

static const Period *before_of(const Model *model, const Period *period)
{
    return period > model->periods ? period - 1 : NULL;
}

static void start_periods(const Model *model, Period *periods, int count)
{
    for (Period *period = periods; period < periods + count; period++) {
        steps_start(model, period, before_of(model, period));
        awards_start(model, period, before_of(model, period));
        groups_enforce(model, period);
        period->wants_base = true;
    }
    flows_set_bases(model, periods, count);
    for (Period *period = periods; period < periods + count; period++)
        limits_start(model, period, before_of(model, period));
}

/* Makes the scheduling run. The leading intervals that have a guess are solved in the blocks that the guess
 * suggests. Each later interval is first solved alone, starting from the one before. */
static bool schedule(const Model *model, Error *error)
{
    int count = model->problem->interval_count, t = 0;
    while (t < count && model->periods[t].input->guess.mw)
        t++;
    start_periods(model, model->periods, t);
    enforce_links(model, model->periods, t, true);
    if (!solve_together(model, t, error))
        return false;
    for (; t < count; t++) {
        start_periods(model, &model->periods[t], 1);
        if (!solve_block(model, &model->periods[t], 1, error))
            return false;
        steps_trim(&model->periods[t]);
    }
    return solve_together(model, count, error);
}

bool dispatch_solve(const DispatchProblem *problem, Arena *arena, DispatchResult *results, Error *error)
{
    Arena scratch = {0};
    Model model = model_new(problem, &scratch);
    bool ok = schedule(&model, error);
    for (int t = 0; ok && t < problem->interval_count; t++)
        pricing_begin(&model, &model.periods[t], arena, &results[t]);
    ok = ok && (!problem->binding_count || solve_together(&model, problem->interval_count, error));
    for (int t = 0; ok && t < problem->interval_count; t++)
        pricing_finish(&model, &model.periods[t], arena, &results[t]);
    arena_free(&scratch);
    return ok;
}
