/* Gathers the outlook's input from the engine, and keeps the result. */
#include "backend/engine/outlook.h"

#include "backend/engine/internal.h"
#include "backend/market/timeline.h"

/* Finds the last journal entry that a track's latest run saw. STUC sees what the FMM run before it saw. */
static bool find_seen_seq(const Engine *engine, Track track, int64_t *seq, Error *error)
{
    const Run *run = history_latest(&engine->world.history, track);
    *seq = engine->world.seq;
    if (!run->count)
        return true;
    RunKey key = {track == TRACK_RTD ? MARKET_RTD : MARKET_FMM, run->items[0].start, *seq};
    if (track == TRACK_STUC)
        key.start -= market_length(MARKET_FMM);
    if (!archive_read_seq(&engine->store, &key, error))
        return false;
    *seq = key.seq;
    return true;
}

static bool gather(Engine *engine, Instant present, Error *error)
{
    Arena scratch = {0};
    Results *rtd = &engine->results[MARKET_RTD];
    const Case *grid = &engine->world.grid;
    Instant planned_to = grid->uses.day_ahead ? engine->results[MARKET_DAM].published.to : 0;
    OutlookInput input = {&engine->world.desk, &engine->world.history,
                          .until = earlier(later(present + OUTLOOK_NEAR, planned_to), case_span(grid).to)};
    bool ok = find_seen_seq(engine, TRACK_RTD, &input.seen_seq[SOURCE_RTD], error) &&
              find_seen_seq(engine, TRACK_FMM, &input.seen_seq[SOURCE_FMM], error) &&
              find_seen_seq(engine, TRACK_STUC, &input.seen_seq[SOURCE_STUC], error);
    for (Instant start = later(rtd->published.from, present - OUTLOOK_PAST); ok && start <= present;
         start += market_length(MARKET_RTD)) {
        const Outcome *outcome = results_at(rtd, start, error);
        if ((ok = outcome))
            PUSH(&scratch, input.past, *outcome);
    }
    ok = ok && (input.past.count || FAIL(error, "RTD has no result yet"));
    if (ok)
        engine->outlook.points = outlook_gather(&engine->outlook.arena, &input);
    arena_free(&scratch);
    return ok;
}

bool engine_assess(Engine *engine, Arena *arena, Assessment *assessment, Error *error)
{
    KeptOutlook *kept = &engine->outlook;
    Results *rtd = &engine->results[MARKET_RTD];
    Instant now = engine_now(engine), runs = 0;
    Instant present = market_interval(MARKET_RTD, earlier(now, rtd->published.to - 1)).from;
    for (Market market = 0; market < MARKET_COUNT; market++)
        runs += engine->results[market].published.to;
    if (!kept->points.count || kept->actions != engine->actions ||
        kept->seq != engine->world.desk.changed_seq || kept->runs != runs || kept->present != present) {
        arena_free(&kept->arena);
        *kept = (KeptOutlook){engine->actions, engine->world.desk.changed_seq, runs, present};
        if (!gather(engine, present, error))
            return false;
    }
    const Outcome *current = results_at(rtd, present, error);
    if (!current)
        return false;
    Outlook outlook = kept->points;
    OWN(arena, outlook);
    *assessment =
        assess_outlook(outlook, &engine->world.desk, now, rtd->published.to, outcome_relaxed_count(current));
    return true;
}
