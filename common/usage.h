/* Help text, made from the command table. */
#pragma once

#include "common/commands.h"

/* "ed issue RESOURCE --min|--max|--fixed MW ..." */
const char *usage_line(Arena *arena, const Command *command);

/* A line for each parameter and each choice. */
const char *usage_parameters(Arena *arena, const Command *command);

/* Usage, summary and parameters. */
const char *usage_help(Arena *arena, const Command *command);

/* The command's rule as one paragraph; empty if it has none. */
const char *usage_rule(Arena *arena, const Command *command);
