#include "backend/engine/reckoning.h"

#include "backend/engine/pair.h"
#include "backend/market/timeline.h"
#include "backend/training/plant.h"

static const Outcome *outcome_in(Run run, Market market, Instant time)
{
    EACH (const Outcome, outcome, run)
        if (outcome->start == market_interval(market, time).from && outcome->basis != BASIS_NONE)
            return outcome;
    return NULL;
}

/* The newest word of a market, from the course's own runs or else from those before it. */
static Result result_at(const Course *course, Market market, Instant time)
{
    const Outcome *found = market == course->rehearsal->market ? outcome_in(course->run, market, time) : NULL;
    for (int i = course->publications.count - 1; i >= 0 && !found; i--)
        found = course->markets.items[i] == market
                    ? outcome_in(course->publications.items[i].run, market, time)
                    : NULL;
    if (found)
        return (Result){found, course->desk.seq};
    found = history_at(course->began, (Track)market, time);
    return (Result){found && found->basis != BASIS_NONE ? found : NULL, course->rehearsal->before.desk.seq};
}

/* A day-ahead schedule stands for real time, and RTD's result for an FMM interval that there is no word of.
 */
static Period period_of(Arena *arena, const Course *course, Window span)
{
    bool real_time = course->rehearsal->market == MARKET_RTD;
    Period period = {span.from, 0, result_at(course, MARKET_DAM, span.from),
                     real_time ? result_at(course, MARKET_RTD, span.from - 1) : (Result){0}};
    for (Instant start = span.from; start < span.to; start += market_length(MARKET_RTD)) {
        int t = period.count;
        period.rtd[t] = real_time ? result_at(course, MARKET_RTD, start) : period.dam;
        if (!period.rtd[t].outcome)
            break;
        period.fmm[t] =
            course->rehearsal->sight == SIGHT_BINDING ? result_at(course, MARKET_FMM, start) : (Result){0};
        period.fmm[t] = period.fmm[t].outcome ? period.fmm[t] : period.rtd[t];
        period.readings[t] =
            plant_readings(&course->desk, &course->desk, arena, period.rtd[t].outcome, start);
        period.count++;
    }
    return period;
}

typedef struct {
    const Course *course;
    const Parties *parties;
    Window span;
    Reckoning owed;
} Job;

static void *reckon(void *context)
{
    Job *job = context;
    const Course *course = job->course;
    Window span = job->span;
    for (Instant start = span.from; start < span.to; start = hour_start(start) + HOUR) {
        Arena scratch = {0};
        Period period =
            period_of(&scratch, course, (Window){start, earlier(span.to, hour_start(start) + HOUR)});
        Ledger *ledger = ledger_new(&scratch, course->desk.grid, job->parties, trading_day(start));
        Lines lines =
            period.count ? settle_period(&scratch, ledger, &period, (Terms){&course->desk}) : (Lines){0};
        EACH (const Line, line, lines) {
            job->owed.cents[line->sc] += line->cents;
            job->owed.uplift_cents += line->premium_cents;
        }
        arena_free(&scratch);
    }
    return NULL;
}

Reckonings reckonings_of(Arena *arena, const Rehearsal *rehearsal, const Parties *parties, Window span)
{
    Job before = {&rehearsal->before, parties, span, {NEW(arena, int64_t, parties->count)}};
    Job after = {&rehearsal->after, parties, span, {NEW(arena, int64_t, parties->count)}};
    pair_do(reckon, &before, &after);
    return (Reckonings){before.owed, after.owed};
}
