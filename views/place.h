/* Finds the place in the network that a row names, so that one key leads there from any table. */
#pragma once

#include "views/view.h"

/* A parameter of `station` and `diagram`, with its value. Both are NULL if the row names no place. */
typedef struct {
    const char *parameter, *name;
} RowPlace;

RowPlace place_of_row(const Prefill *selection);

/* Returns the line that load could be shed for, or NULL. */
const char *line_of_row(const Prefill *selection);
