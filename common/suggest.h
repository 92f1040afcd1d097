/* Suggests commands: the one that a mistyped command most likely meant, and the words that can be typed next.
 */
#pragma once

#include "common/commands.h"

/* Returns the command of two words that `first` and `second` most likely meant, or NULL if none is close.
 * Either word may be mistyped, or the two may be swapped. */
const char *suggest_noun_verb(Arena *arena, const Command *table, const char *first, const char *second);

/* Sets a usage error that says why the words name no command, with a suggestion. `second` may be NULL. */
void suggest_command(const Command *table, const char *first, const char *second, Error *error);

typedef LIST(Choice) Suggestions;

/* Returns the first words of commands, each with its verbs or its summary. The older spellings are added only
 * if no noun starts with `typed`, so that completion leads to NOUN VERB and still finishes an older name. */
Suggestions suggest_nouns(Arena *arena, const Command *table, const char *typed);

/* Returns the verbs that can follow `noun`, each with its command's summary. */
Suggestions suggest_verbs(Arena *arena, const Command *table, const char *noun);
