/* Emergency and AWE notices (7.7.1, 7.7.3). */
#pragma once

#include "backend/operations/desk.h"
#include "backend/operations/notice_level.h"

/* Returns the gravest notice in force, or NULL. */
const Record *notice_highest(const Desk *desk, Instant now);

/* Opens a notice, which may replace another. Only a System Emergency carries options, and no emergency is
 * lowered while firm load is out (7.7.1). */
bool notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error);

/* Returns a copy of a notice that replaces it from now on. The copy of a held notice stands until it is
 * ended. */
Record notice_successor(const Desk *desk, const Record *notice, Instant now);

/* Returns whether any notice in force carries the option. */
bool notice_allows(const Desk *desk, NoticeOption option, Instant now);

/* Returns the coordinators that serve load or have resources in an area, or with ALL_AREAS in any area. */
Names notice_recipients(const Case *grid, Arena *arena, int area);

/* Ends a notice, unless that would lower an emergency while firm load is out (7.7.1). */
bool notice_end(const Desk *desk, int id, Instant now, Change *change, Error *error);
