/* Emergency and AWE notices (7.7.1, 7.7.3). */
#pragma once

#include "backend/operations/desk.h"

/* Higher is graver. The levels from before 2022 rank beside their successors. */
int level_rank(Level level);
bool level_is_emergency(Level level);
bool level_releases_rdrr(Level level);

/* The gravest notice in force, or NULL. */
const Record *notice_highest(const Desk *desk, Instant now);

/* 7.7.1: an emergency is not lowered while firm load is out, so its notice does not run out either. */
bool notice_is_held(const Desk *desk, const Record *notice);

/* Refused if it would lower an emergency while firm load is out (7.7.1). */
bool notice_end(const Desk *desk, int id, Instant now, Change *change, Error *error);
