#pragma once

#include "common/arena.h"

/* The routes in OpenAPI 3.0, from the command table, one path to a line. */
const char *openapi_text(Arena *arena);
