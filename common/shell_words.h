/* Finds the completions that a shell offers for the last word of a command line. */
#pragma once

#include "common/commands.h"

/* Prints one choice a line, or ":files" where the shell should offer those. `program` has the options that
 * may stand anywhere, or is NULL. */
bool shell_words_print(Arena *arena, const Command *table, const Command *program, const Words *typed);
