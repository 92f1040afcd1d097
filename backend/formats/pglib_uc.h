/* Unit commitment cases in the JSON format of the IEEE PES Power Grid Library. */
#pragma once

#include "backend/grid/fleet.h"
#include "common/file.h"

bool pglib_uc_read(Arena *arena, const File *file, Fleet *fleet, Error *error);
