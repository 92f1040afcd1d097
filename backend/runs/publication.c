/* Fills in the publication of a run that could not be solved, and hands a publication to the history. */
#include "backend/runs/publication.h"

#include "backend/market/storage.h"
#include "backend/market/timeline.h"

const Outcome *run_before(const RunInput *input)
{
    return history_at(input->history, (Track)input->market, input->start - 1);
}

static void carry(const RunInput *input, const Outcome *before, Publication *publication)
{
    const Case *grid = input->network->grid;
    Outcome outcome = outcome_copy(&publication->arena, grid, before);
    for (int r = 0; r < grid->resources.count; r++)
        storage_advance(&grid->resources.items[r], outcome.mw[r],
                        (double)market_length(input->market) / MINUTE, &outcome.states[r]);
    outcome.start = input->start;
    outcome.basis = BASIS_CARRIED;
    PUSH(&publication->arena, publication->run, outcome);
}

void run_fallback(const RunInput *input, Publication *publication)
{
    const Case *grid = input->network->grid;
    const Run *previous = history_latest(input->history, (Track)input->market);
    Run *run = &publication->run;
    Window binding = market_binding(input->market, input->start);
    *run = (Run){0};
    publication->binding_count = (int)((binding.to - binding.from) / market_length(input->market));
    for (int t = 1; input->market == MARKET_FMM && t < previous->count; t++)
        PUSH(&publication->arena, *run, outcome_copy(&publication->arena, grid, &previous->items[t]));
    if (run->count)
        run->items[0].basis = BASIS_ADVISORY;
    else if (input->market != MARKET_DAM && run_before(input))
        carry(input, run_before(input), publication);
    while (run->count < publication->binding_count) {
        Outcome nothing =
            outcome_new(&publication->arena, grid, input->start + run->count * market_length(input->market));
        nothing.basis = BASIS_NONE;
        PUSH(&publication->arena, *run, nothing);
    }
}

const Report *publication_failure(const Publication *publication)
{
    EACH (const Report, report, publication->reports)
        if (report->status == STEP_FAILED)
            return report;
    return NULL;
}

void publication_keep(Publication *publication, Market market, History *history)
{
    history_keep(history, (Track)market, publication->run, &publication->arena);
    if (publication->outlook.count)
        history_keep(history, TRACK_STUC, publication->outlook, &publication->outlook_arena);
    publication_free(publication);
}

void publication_free(Publication *publication)
{
    arena_free(&publication->arena);
    arena_free(&publication->outlook_arena);
    *publication = (Publication){0};
}
