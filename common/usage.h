/* Describes one command, from its entry in the command table. help_pages.h has the pages that list many. */
#pragma once

#include "common/commands.h"
#include "common/text.h"

/* The columns that help takes at the command line. */
enum { USAGE_WIDTH = 80 };

/* Returns the command's synopsis on one line: "ed issue RESOURCE --min|--max|--fixed MW ...". */
const char *usage_line(Arena *arena, const Command *command);

/* Each of these adds lines of at most `width` columns to `help`. */

/* Adds the synopsis, after `lead`, such as "usage: gridcon ". */
void usage_add_synopsis(Buffer *help, const char *lead, const Command *command, int width);

/* Adds a row for each parameter and for each of its choices. */
void usage_add_parameters(Buffer *help, const Command *command, int width);

/* Adds the synopsis, the summary, the other spelling, the tariff rule and the parameters. */
void usage_add_command(Buffer *help, const char *lead, const Command *command, int width);

/* Adds a row of a two-column list: an indented term, and its meaning from `column` on. */
void usage_add_row(Buffer *help, const char *term, int column, const char *meaning, int width);

void usage_add_paragraph(Buffer *help, const char *text, int width);

/* Returns the command's tariff rule as one paragraph, or "" if it has none. */
const char *usage_rule(Arena *arena, const Command *command);
