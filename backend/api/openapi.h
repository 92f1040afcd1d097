/* The description of the HTTP API that docs/openapi.json holds. */
#pragma once

#include "common/arena.h"

/* Returns the routes of the command table in OpenAPI 3.0, one path to a line. */
const char *openapi_text(Arena *arena);
