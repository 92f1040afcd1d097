/* The levels of emergency and AWE notices (7.7.1, 7.7.3): their rank, and what each allows. */
#pragma once

#include "common/vocabulary.h"

/* A higher rank is graver. Each level from before 2022 has the rank of the level that replaced it. */
int level_rank(Level level);

/* Returns whether the level declares a System Emergency. */
bool level_is_emergency(Level level);

/* Returns whether the level lets the markets dispatch reliability demand response. */
bool level_releases_rdrr(Level level);

/* Returns whether the level is one of the successive steps of a supply emergency, from EEA Watch up. */
bool level_is_on_ladder(Level level);

/* Returns the sentence in which a notice of this level tells its recipients what to do. */
const char *level_request(Level level);
