/* Scenes of published intervals. */
#pragma once

#include "backend/analysis/solved_interval.h"
#include "backend/engine/engine.h"

/* Of the interval that holds `time`, binding or advisory, with the desk as its run saw it. It holds until the
 * engine's spare topology is used again, or the lock is released. */
bool engine_solved_interval(Engine *engine, Arena *arena, Market market, Instant time, SolvedInterval *solved,
                            Error *error);

/* The same interval's results, with the network and the offers as the desk now has them. */
bool engine_solved_interval_now(Engine *engine, Arena *arena, Instant time, SolvedInterval *solved,
                                Error *error);
