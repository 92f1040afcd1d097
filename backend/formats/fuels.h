/* Unit types from fuel names, and the lists that give them. */
#pragma once

#include "backend/grid/case.h"
#include "common/file.h"

/* False if no word in the name is known. The type is then RESOURCE_OTHER. */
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
