/* Resource types from the names of fuels, and the table that gives each generator of a network file its fuel.
 */
#pragma once

#include "backend/grid/case.h"
#include "common/file.h"

/* Sets the type for a fuel's name. If no word in the name is known, sets RESOURCE_OTHER and returns false. */
bool fuel_type(const char *fuel, ResourceType *type);

/* Returns a name that fuel_type knows for one of MATPOWER's fuel codes, such as hydrops, and any other text
 * as it is. */
const char *fuel_decoded(const char *fuel);

/* Returns the type for a fuel's name, with a note the first time that one is not known. `noted` lists those.
 */
ResourceType fuel_type_noted(const char *fuel, Names *noted, Arena *arena, Notes *notes);

typedef struct {
    int line;
    const char *fuel;
    double bus; /* NAN if the list does not say */
} FuelRow;

/* One row for each generator of a MATPOWER or RAW file, in its order. */
typedef struct {
    const char *path;
    LIST(FuelRow) rows;
} FuelList;

bool fuels_read(Arena *arena, const File *file, FuelList *list, Error *error);

/* These check the list against the network file at `path`, and against the bus of one generator. A list for
 * another case, or in another order, would otherwise give wrong types silently. */
bool fuels_check_count(const FuelList *list, const char *path, int generators, Error *error);
bool fuels_check_bus(const FuelList *list, int index, double bus, Error *error);
