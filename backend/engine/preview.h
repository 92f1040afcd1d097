/* A preview makes the coming market runs twice, on copies of the state: the base case without a change, and
 * the changed case with it. They are the real runs in their real order, so a binding interval of a preview is
 * what will be published if nothing else changes. The size of the case, and never the time taken, sets how
 * many runs are made. Beyond them, the last run's advisory intervals stand. */
#pragma once

#include "backend/engine/engine.h"

/* How far an interval of a preview can be relied on. */
typedef enum {
    PREVIEW_BINDING,
    PREVIEW_ADVISORY,
    PREVIEW_ESTIMATE, /* too far off to reach, so dispatched by itself from the plans for its time */
    PREVIEW_DAY_AHEAD
} PreviewHorizon;
extern const Choice preview_horizons[];

/* The base case or the changed case. */
typedef struct {
    Arena arena;
    const struct Preview *preview;
    Desk desk;
    Topology *topology;
    const History *began; /* the published runs that both cases start from */
    History history;
    LIST(Publication) publications;
    LIST(Market) markets; /* the market of each publication */
    Run run;              /* the intervals of the market that is shown */
} PreviewCase;

typedef struct Preview {
    Market market;
    Window window;                /* the time that the change reaches */
    PreviewHorizon horizon;       /* of the first run, and of the RTD runs that follow it */
    Instant starts[MARKET_COUNT]; /* of the first run of each market */
    int runs;                     /* of the market that is shown */
    PreviewCase before, after;
} Preview;

/* Waits until no other preview is under way. The lock is released meanwhile, so call this before looking at
 * the state. */
void preview_await_turn(Engine *engine);

/* Makes both cases of some changes, as far as `at` if that is not NEVER. Returns false if they reach no run.
 * Otherwise the lock is released and no run is published until preview_end, and the preview must not move. */
bool preview_begin(Preview *preview, Engine *engine, Changes changes, Instant at);
void preview_end(Preview *preview, Engine *engine);

static inline PreviewHorizon preview_horizon(const Preview *preview, int interval)
{
    return preview->horizon == PREVIEW_BINDING && interval >= preview->runs ? PREVIEW_ADVISORY
                                                                            : preview->horizon;
}
