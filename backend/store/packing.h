/* An Outcome as bytes. gridcon-db(5) gives the layout. */
#pragma once

#include "backend/market/outcome.h"

Buffer outcome_pack(Arena *arena, const Case *grid, const Outcome *outcome);

/* Returns false if the bytes are not an outcome of this case. The bytes do not hold the outcome's `start`. */
bool outcome_unpack(Arena *arena, const Case *grid, const void *bytes, size_t size, Outcome *outcome);
