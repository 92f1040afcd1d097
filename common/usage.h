/* Help text, made from the command table. */
#pragma once

#include "common/commands.h"

/* "ed issue RESOURCE --min|--max|--fixed MW ..." */
const char *usage_line(Arena *arena, const Command *command);

/* Usage, summary, and a line for each parameter and choice. */
const char *usage_help(Arena *arena, const Command *command);
