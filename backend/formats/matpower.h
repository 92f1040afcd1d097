/* MATPOWER case files, format version 2. gridcon-case(5) lists the conventions and the defaults. */
#pragma once

#include "backend/formats/fuels.h"

/* Reads the network, the units and their costs. `fuels` may be NULL. */
bool matpower_read(Arena *arena, const File *file, const FuelList *fuels, Case *grid, Notes *notes,
                   Error *error);

/* Adds what a market needs and the file lacks: ramp rates, and daily shapes for `grid->days` days. */
bool matpower_add_defaults(Arena *arena, Case *grid, Day first_day, Error *error);
