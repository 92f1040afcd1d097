/* The published runs that later ones build on. */
#pragma once

#include "backend/market/outcome.h"

/* Runs are kept by track: each market's, and STUC's, which publishes no binding interval. */
typedef enum {
    TRACK_DAM = MARKET_DAM,
    TRACK_FMM = MARKET_FMM,
    TRACK_RTD = MARKET_RTD,
    TRACK_STUC,
    TRACK_COUNT
} Track;
extern const Choice tracks[];

enum { LONGEST_HISTORY = 8 };

/* The latest runs of each track, newest first. A zeroed History is empty. */
typedef struct {
    Run runs[TRACK_COUNT][LONGEST_HISTORY];
    Arena arenas[TRACK_COUNT][LONGEST_HISTORY];
} History;

/* Returns how many runs of a track are kept. Only the newest run's advisory intervals are ever read. */
int history_depth(Track track);

/* Takes over the run and its arena. */
void history_keep(History *history, Track track, Run run, Arena *arena);
void history_free(History *history);

/* Returns the history as it would be with one more run. The copy owns no memory. */
History history_with(const History *history, Track track, Run run);

static inline const Run *history_latest(const History *history, Track track)
{
    return &history->runs[track][0];
}

/* Returns the newest result for the interval that holds `time`, or NULL. */
const Outcome *history_at(const History *history, Track track, Instant time);

/* Returns the newest commitment plan for `time`: FMM's or STUC's, or failing those the day-ahead market's. */
const Outcome *history_plan(const History *history, Instant time);
