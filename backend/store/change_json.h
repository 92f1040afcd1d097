/* A Change as the journal keeps it: a JSON object that refers to resources, areas and choices by name,
 * never by index. */
#pragma once

#include "backend/operations/desk.h"

/* Returns the JSON text, or NULL for CHANGE_NONE. */
const char *change_write(Arena *arena, const Case *grid, const Change *change);
bool change_read(Arena *arena, const Case *grid, const char *json, Change *change, Error *error);

/* The stored word for each ChangeKind. */
extern const Choice change_kinds[];
