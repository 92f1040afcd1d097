/* What the readers of planners' network files, MATPOWER and PSS/E RAW, have in common. */
#pragma once

#include "backend/formats/fuels.h"
#include "backend/grid/ac_model.h"

typedef struct {
    const FuelList *fuels; /* may be NULL */
    /* If this is not NULL, the file is read for a power flow: the model gets the file's own operating point,
     * and the units get no bids. */
    AcModel *model;
    bool without_ac; /* read only what the releases that had no AC power flow read */
} NetworkOptions;

typedef bool NetworkReader(Arena *arena, const File *file, NetworkOptions options, Case *grid, Notes *notes,
                           Error *error);

/* A reactance nearer to zero than this is replaced by it. */
#define SMALLEST_X 1e-8
#define LARGEST_NUMBER 1e9

/* Returns an empty case that is named after its file. */
Case network_file_case(Arena *arena, const char *path);

/* Returns the place of an area, after adding it if it is new. */
int network_file_area(Arena *arena, Case *grid, const char *name);

/* Adds a resource, with its area's coordinator. Returns false if its name is taken. */
bool network_file_add_resource(Arena *arena, Case *grid, Resource resource);

/* Adds one end of a DC line to the case and to the model, as a resource whose output is fixed. */
bool network_file_add_converter(Arena *arena, Case *grid, AcModel *model, const char *name, AcUnit converter);

/* Gives a resource that has a range of output the default bid of its type and size. */
void network_file_default_bid(Arena *arena, Resource *resource);
void network_file_note_default_bids(const char *path, Notes *notes);

/* Adds what a market needs and the file lacks: ramp rates, and daily shapes for `grid->days` days. */
bool network_file_add_defaults(Arena *arena, Case *grid, Day first_day, Error *error);
