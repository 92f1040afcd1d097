/* Previews: the coming runs, made twice on copies of the state, without a change and with it. They are the
 * real runs in their real order, so a binding interval of a rehearsal is what will be published if nothing
 * else changes. How many are made is bounded by work, not by time. Beyond them the last run's advisory
 * intervals stand. */
#pragma once

#include "backend/engine/engine.h"

/* How far a rehearsed interval can be relied on. */
typedef enum {
    PREVIEW_BINDING,
    PREVIEW_ADVISORY,
    PREVIEW_ESTIMATE, /* it is too far off to reach, and was dispatched by itself from the plans for its time
                       */
    PREVIEW_DAY_AHEAD
} PreviewHorizon;
extern const Choice preview_horizons[];

/* One of the two courses. */
typedef struct {
    Arena arena;
    const struct Preview *preview;
    Desk desk;
    Topology *topology;
    const History *began; /* the world's */
    History history;
    LIST(Publication) publications;
    LIST(Market) markets; /* of each of those */
    Run run;              /* the intervals of the market that is shown */
} PreviewCase;

typedef struct Preview {
    Market market;
    Window window;          /* what the change reaches */
    PreviewHorizon horizon; /* of the first run; those of RTD that follow are as good */
    Instant starts[MARKET_COUNT];
    int runs;
    PreviewCase before, after;
} Preview;

/* Waits until no other rehearsal is under way. The lock is released meanwhile, so call this before looking at
 * the state. */
void preview_await_turn(Engine *engine);

/* Rehearses a change, as far as `at` if that is not NEVER. Returns false if it reaches no run. Otherwise the
 * lock is released and no run is published until preview_end, and the rehearsal must not move. */
bool preview_begin(Preview *preview, Engine *engine, Changes changes, Instant at);
void preview_end(Preview *preview, Engine *engine);

static inline PreviewHorizon preview_horizon(const Preview *preview, int interval)
{
    return preview->horizon == PREVIEW_BINDING && interval >= preview->runs ? PREVIEW_ADVISORY
                                                                            : preview->horizon;
}
