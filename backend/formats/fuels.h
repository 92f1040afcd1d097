/* Resource types from the names of fuels, and the table that gives each MATPOWER generator its fuel. */
#pragma once

#include "backend/grid/case.h"
#include "common/file.h"

/* Sets the type for a fuel's name. If no word in the name is known, sets RESOURCE_OTHER and returns false. */
bool fuel_type(const char *fuel, ResourceType *type);

typedef struct {
    int line;
    const char *fuel;
    double bus; /* NAN if the list does not say */
} FuelRow;

/* One row for each generator of a MATPOWER file, in its order. */
typedef struct {
    const char *path;
    LIST(FuelRow) rows;
} FuelList;

bool fuels_read(Arena *arena, const File *file, FuelList *list, Error *error);
