/* Settles the intervals of both cases of a preview, with the code that makes the statements. */
#include "backend/engine/preview_money.h"

#include "backend/engine/parallel.h"
#include "backend/market/timeline.h"
#include "backend/simulator/ideal_grid.h"

static const Outcome *outcome_in(Run run, Market market, Instant time)
{
    EACH (const Outcome, outcome, run)
        if (outcome->start == market_interval(market, time).from && outcome->basis != BASIS_NONE)
            return outcome;
    return NULL;
}

/* Returns a market's newest result for a time, from the case's own runs or else from those published. */
static Result result_at(const PreviewCase *study, Market market, Instant time)
{
    const Outcome *found = market == study->preview->market ? outcome_in(study->run, market, time) : NULL;
    for (int i = study->publications.count - 1; i >= 0 && !found; i--)
        found = study->markets.items[i] == market ? outcome_in(study->publications.items[i].run, market, time)
                                                  : NULL;
    if (found)
        return (Result){found, study->desk.seq};
    found = history_at(study->began, (Track)market, time);
    return (Result){found && found->basis != BASIS_NONE ? found : NULL, study->preview->before.desk.seq};
}

/* In a day-ahead preview the schedule stands in for real time. RTD's result stands in for an FMM interval
 * that has none. */
static Period period_of(Arena *arena, const PreviewCase *study, Window span)
{
    bool real_time = study->preview->market == MARKET_RTD;
    Period period = {span.from, 0, result_at(study, MARKET_DAM, span.from),
                     real_time ? result_at(study, MARKET_RTD, span.from - 1) : (Result){0}};
    for (Instant start = span.from; start < span.to; start += market_length(MARKET_RTD)) {
        int t = period.count;
        period.rtd[t] = real_time ? result_at(study, MARKET_RTD, start) : period.dam;
        if (!period.rtd[t].outcome)
            break;
        period.fmm[t] =
            study->preview->horizon == PREVIEW_BINDING ? result_at(study, MARKET_FMM, start) : (Result){0};
        period.fmm[t] = period.fmm[t].outcome ? period.fmm[t] : period.rtd[t];
        period.readings[t] =
            ideal_grid_readings(&study->desk, &study->desk, arena, period.rtd[t].outcome, start);
        period.count++;
    }
    return period;
}

typedef struct {
    const PreviewCase *study;
    const Parties *parties;
    Window span;
    CaseMoney owed;
} Job;

static void *settle_case(void *context)
{
    Job *job = context;
    const PreviewCase *study = job->study;
    Window span = job->span;
    for (Instant start = span.from; start < span.to; start = hour_start(start) + HOUR) {
        Arena scratch = {0};
        Period period =
            period_of(&scratch, study, (Window){start, earlier(span.to, hour_start(start) + HOUR)});
        Ledger *ledger = ledger_new(&scratch, study->desk.grid, job->parties, trading_day(start));
        Lines lines =
            period.count ? settle_period(&scratch, ledger, &period, (Terms){&study->desk}) : (Lines){0};
        EACH (const Line, line, lines) {
            job->owed.cents[line->sc] += line->cents;
            job->owed.uplift_cents += line->premium_cents;
        }
        arena_free(&scratch);
    }
    return NULL;
}

PreviewMoney preview_money(Arena *arena, const Preview *preview, const Parties *parties, Window span)
{
    Job before = {&preview->before, parties, span, {NEW(arena, int64_t, parties->count)}};
    Job after = {&preview->after, parties, span, {NEW(arena, int64_t, parties->count)}};
    parallel_run(settle_case, &before, &after);
    return (PreviewMoney){before.owed, after.owed};
}
