/* Runs the markets of a small case in order, with no engine or store, for the tests of market rules. */
#include "tests/unit/market/trial.h"

#include "backend/market/timeline.h"

Trial *trial_new(Arena *arena, CaseText text, const char *start)
{
    Trial *trial = NEW(arena, Trial, 1);
    text.settings = text.settings ? text.settings : ENERGY_ONLY;
    *trial = (Trial){arena, test_case(arena, text)};
    for (Market market = 0; market < MARKET_COUNT; market++)
        trial->next[market] = market_binding(market, at(start)).from;
    if (!trial->grid->uses.day_ahead)
        trial->next[MARKET_DAM] = case_span(trial->grid).to;
    return trial;
}

void trial_order(Trial *trial, Override override)
{
    if (!override.issued && trial->binding[MARKET_RTD].count)
        override.issued =
            market_publication(&trial->grid->tariff, MARKET_RTD, trial->next[MARKET_RTD] - 5 * MINUTE);
    PUSH(trial->arena, trial->overrides, override);
}

static Run keep(Trial *trial, Track track, Run run)
{
    Run copy = {0};
    EACH (const Outcome, outcome, run)
        PUSH(trial->arena, copy, outcome_copy(trial->arena, trial->grid, outcome));
    if (copy.count)
        trial->history = history_with(&trial->history, track, copy);
    return copy;
}

Run trial_run(Trial *trial, Market market, Instant start)
{
    Network network;
    ck_assert(network_open(&network, trial->arena, trial->grid, &(Error){0}));
    Publication publication =
        run_market(&(RunInput){&network, market, start, trial->overrides, &trial->history,
                               market_publication(&trial->grid->tariff, market, start)});
    network_close(&network);
    Run run = keep(trial, (Track)market, publication.run);
    keep(trial, TRACK_STUC, publication.outlook);
    for (int t = 0; t < publication.binding_count && t < run.count; t++)
        PUSH(trial->arena, trial->binding[market], run.items[t]);
    EACH (Report, report, publication.reports) {
        ck_assert_msg(report->status != STEP_FAILED, "%s failed: %s", processes[report->process].word,
                      report->detail);
        report->detail = arena_text(trial->arena, report->detail);
        PUSH(trial->arena, trial->reports, *report);
    }
    publication_free(&publication);
    trial->next[market] = market_binding(market, start).to;
    return run;
}

Outcome trial_at(Trial *trial, Market market, const char *time)
{
    const Tariff *tariff = &trial->grid->tariff;
    while (trial->next[market] <= at(time)) {
        Market due = market;
        for (Market other = 0; other < MARKET_COUNT; other++)
            if (trial->next[other] < case_span(trial->grid).to &&
                market_publication(tariff, other, trial->next[other]) <
                    market_publication(tariff, due, trial->next[due]))
                due = other;
        trial_run(trial, due, trial->next[due]);
    }
    Run run = trial->binding[market];
    ck_assert(run.count && at(time) >= run.items[0].start);
    return run.items[(at(time) - run.items[0].start) / market_length(market)];
}

Report trial_report(const Trial *trial, Process process)
{
    Report last = {0};
    EACH (const Report, report, trial->reports)
        last = report->process == process ? *report : last;
    ck_assert_msg(last.detail, "%s has not run", processes[process].word);
    return last;
}

void assert_dispatch(Outcome outcome, const double *expected, const char *file, int line)
{
    ck_assert_msg(outcome.mw[A] == expected[0] && outcome.mw[B] == expected[1] &&
                      outcome.mw[C] == expected[2] && outcome.lmp[SOUTH] == expected[3],
                  "%s:%d: got %.4f / %.4f / %.4f at %.4f", file, line, outcome.mw[A], outcome.mw[B],
                  outcome.mw[C], outcome.lmp[SOUTH]);
}
