/* A Change as the journal keeps it: a JSON object that names things by their words, never by their places. */
#pragma once

#include "backend/operations/desk.h"

/* NULL for CHANGE_NONE. */
const char *change_write(Arena *arena, const Case *grid, const Change *change);
bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error);

/* What the writer and the reader share. */
extern const Choice change_kinds[];
