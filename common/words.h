/* Splits a command line into words and quotes words, as a shell does. */
#pragma once

#include "common/error.h"

/* Splits at white space. Single or double quotes keep a word together, and a backslash outside single quotes
 * escapes the next character. With a quote left open it fails, but `words` still holds all that was read. */
bool words_split(Arena *arena, const char *line, Words *words, Error *error);

/* The same for a line of a script, a drill or a batch. Drops a comment, and the --yes that a line copied from
 * a shell may have. */
bool words_of_script(Arena *arena, const char *line, Words *words, Error *error);

/* Returns `word`, quoted if that is needed for words_split to read it back as one word. */
const char *word_quoted(Arena *arena, const char *word);

/* Returns the byte at which the last word starts: just after the last space that is outside quotes. */
size_t words_last_start(const char *line);
