/* Rewinds a shift to an earlier moment. engine_commit does the rewind, for an effect that has
 * `rewinds_to`. */
#pragma once

#include "backend/engine/clock.h"

/* A moment of any branch: after journal entry `seq`, at `time`. */
typedef struct {
    int64_t seq;
    Instant time;
    bool directed; /* the simulation has already acted at that time */
} Moment;

/* Finds the moment of the present branch just before anything was done at `time`. */
bool engine_moment_at(const Engine *engine, Instant time, Moment *moment, Error *error);

/* Waits until nothing reads the engine with the lock released. Call it before a rewind. */
void engine_await_quiet(Engine *engine);

/* Returns a number that rises with every rewind. What was worked out under another number is void. */
int64_t engine_epoch(const Engine *engine);

/* Turns an engine that was opened on a copy, and not started, into a replay from `time`. */
bool engine_replay(Engine *engine, Instant time, Error *error);
