/* The engine's clock. A thread of its own moves it, publishes each run as it falls due, and lets the
 * simulation act on each minute. The clock never passes a run that is not yet published. As in engine.h, the
 * lock is held unless a comment says otherwise. */
#pragma once

#include "backend/store/store.h"

typedef struct Engine Engine;

#define SLOWEST_SPEED 0.01
#define FASTEST_SPEED 100000

/* Start and stop the clock's thread. Call them without the lock. Stopping wakes every request that waits. */
void engine_start(Engine *engine);
void engine_stop(Engine *engine);
bool engine_is_stopping(const Engine *engine);

/* Moves the clock of an engine that has not been started, and publishes each run on the way. Call it without
 * the lock. */
bool engine_run_to(Engine *engine, Instant time, Error *error);

Instant engine_now(const Engine *engine);
const ClockState *engine_clock(const Engine *engine);

/* Returns the end of the case, the drill or the replay. */
Instant engine_end(const Engine *engine);

/* Returns the time to which a step is taking the clock, or 0 if no step is under way. */
Instant engine_goal(const Engine *engine);

/* Waits until no step is under way. Fails if a fault stopped the step. */
bool engine_await_goal(Engine *engine, Error *error);

/* Returns why the clock stopped by itself. Its kind is ERROR_NONE if it has not, or has been started since.
 */
const Error *engine_clock_fault(const Engine *engine);

/* These change the clock without a journal entry. A person's clock command goes through engine_commit. */
void engine_pause(Engine *engine);
void engine_set_speed(Engine *engine, double speed);
void engine_ignore_alarms(Engine *engine);

/* Lets the simulation act for the present minute, unless it has already. */
bool engine_take_minute(Engine *engine, Error *error);
