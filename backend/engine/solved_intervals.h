/* Gives a published interval together with the offers and the network that it was solved with. */
#pragma once

#include "backend/analysis/solved_interval.h"
#include "backend/engine/engine.h"

/* Finds the binding or advisory interval that holds `time`, with the desk as its run saw it. The result is
 * good until the engine's spare topology is used again, or the lock is released. */
bool engine_solved_interval(Engine *engine, Arena *arena, Market market, Instant time, SolvedInterval *solved,
                            Error *error);

/* Finds RTD's interval that holds `time`, but with the network and the offers as the desk has them now. */
bool engine_solved_interval_now(Engine *engine, Arena *arena, Instant time, SolvedInterval *solved,
                                Error *error);
