/* Emergency and AWE notices (7.7.1, 7.7.3). */
#pragma once

#include "backend/operations/desk.h"
#include "backend/operations/notice_level.h"

/* The gravest notice in force, or NULL. */
const Record *notice_highest(const Desk *desk, Instant now);

/* Checks a new notice, which may replace one. Only a System Emergency carries options, and none is lowered
 * while firm load is out (7.7.1). */
bool notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error);

/* The same notice from now on, to replace it. One that is held then stands until it is ended. */
Record notice_successor(const Desk *desk, const Record *notice, Instant now);

/* Whether a notice in force carries an option. */
bool notice_allows(const Desk *desk, NoticeOption option, Instant now);

/* The coordinators that serve load or have resources in an area, or in any. */
Names notice_recipients(const Case *grid, Arena *arena, int area);

/* Refused if it would lower an emergency while firm load is out (7.7.1). */
bool notice_end(const Desk *desk, int id, Instant now, Change *change, Error *error);
