/* Keeps the latest published runs of each market, and finds the result for a given time among them. */
#include "backend/market/history.h"

#include <string.h>

#include "backend/market/timeline.h"

const Choice tracks[] = {
    [TRACK_DAM] = {"dam"}, [TRACK_FMM] = {"fmm"}, [TRACK_RTD] = {"rtd"}, [TRACK_STUC] = {"stuc"}, {0}};

int history_depth(Track track)
{
    /* FMM runs up to an hour ahead of RTD, and the next day is published while this one runs. */
    return track == TRACK_FMM ? LONGEST_HISTORY : track == TRACK_DAM ? 2 : 1;
}

static void push(History *history, Track track, Run run)
{
    memmove(&history->runs[track][1], &history->runs[track][0],
            (size_t)(history_depth(track) - 1) * sizeof run);
    history->runs[track][0] = run;
}

void history_keep(History *history, Track track, Run run, Arena *arena)
{
    Arena *arenas = history->arenas[track];
    arena_free(&arenas[history_depth(track) - 1]);
    memmove(arenas + 1, arenas, (size_t)(history_depth(track) - 1) * sizeof *arenas);
    arenas[0] = *arena;
    *arena = (Arena){0};
    push(history, track, run);
}

void history_free(History *history)
{
    for (Track track = 0; track < TRACK_COUNT; track++)
        for (int i = 0; i < LONGEST_HISTORY; i++)
            arena_free(&history->arenas[track][i]);
    *history = (History){0};
}

History history_with(const History *history, Track track, Run run)
{
    History view = {0};
    memcpy(view.runs, history->runs, sizeof view.runs);
    push(&view, track, run);
    return view;
}

const Outcome *history_at(const History *history, Track track, Instant time)
{
    Instant length = market_length(track == TRACK_STUC ? MARKET_FMM : (Market)track);
    for (const Run *run = history->runs[track];
         run < history->runs[track] + history_depth(track) && run->count; run++) {
        if (time < run->items[0].start)
            continue;
        Instant place = (time - run->items[0].start) / length;
        return place < run->count && run->items[place].basis != BASIS_NONE ? &run->items[place] : NULL;
    }
    return NULL;
}

const Outcome *history_plan(const History *history, Instant time)
{
    const Outcome *fmm = history_at(history, TRACK_FMM, time), *stuc = history_at(history, TRACK_STUC, time);
    if (fmm && stuc)
        return history_latest(history, TRACK_STUC)->items[0].start >
                       history_latest(history, TRACK_FMM)->items[0].start
                   ? stuc
                   : fmm;
    return fmm ? fmm : stuc ? stuc : history_at(history, TRACK_DAM, time);
}
