/* Previews: the coming runs, made twice on copies of the state, without a change and with it. They are the
 * real runs in their real order, so a binding interval of a rehearsal is what will be published if nothing
 * else changes. How many are made is bounded by work, not by time. Beyond them the last run's advisory
 * intervals stand. */
#pragma once

#include "backend/engine/engine.h"

/* How far a rehearsed interval can be relied on. */
typedef enum {
    SIGHT_BINDING,
    SIGHT_ADVISORY,
    SIGHT_ESTIMATE, /* it is too far off to reach, and was dispatched by itself from the plans for its time */
    SIGHT_DAY_AHEAD
} Sight;
extern const Choice sights[];

/* One of the two courses. */
typedef struct {
    Arena arena;
    const struct Rehearsal *rehearsal;
    Desk desk;
    Topology *topology;
    const History *began; /* the world's */
    History history;
    LIST(Publication) publications;
    LIST(Market) markets; /* of each of those */
    Run run;              /* the intervals of the market that is shown */
} Course;

typedef struct Rehearsal {
    Market market;
    Window window; /* what the change reaches */
    Sight sight;   /* of the first run; those of RTD that follow are as good */
    Instant starts[MARKET_COUNT];
    int runs;
    Course before, after;
} Rehearsal;

/* Waits until no other rehearsal is under way. The lock is released meanwhile, so call this before looking at
 * the state. */
void engine_await_stage(Engine *engine);

/* Rehearses a change, as far as `at` if that is not NEVER. Returns false if it reaches no run. Otherwise the
 * lock is released and no run is published until rehearsal_end, and the rehearsal must not move. */
bool rehearsal_begin(Rehearsal *rehearsal, Engine *engine, const Change *change, Instant at);
void rehearsal_end(Rehearsal *rehearsal, Engine *engine);

static inline Sight rehearsal_sight(const Rehearsal *rehearsal, int interval)
{
    return rehearsal->sight == SIGHT_BINDING && interval >= rehearsal->runs ? SIGHT_ADVISORY
                                                                            : rehearsal->sight;
}
