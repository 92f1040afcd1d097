/* The pages of help that the command line and the console's prompt share: the overview, a group, the verbs
 * of a noun, and one command. */
#pragma once

#include "common/suggest.h"
#include "common/text.h"

/* Where help is asked for, and the text that has been written so far. */
typedef struct {
    const Command *table; /* `commands`, or the console's table, which starts with its own actions */
    const char *lead;     /* what is typed before a command: "gridcon " or ":" */
    int width;
    Buffer text;
} HelpPage;

/* Adds the everyday commands, the groups, and how to ask for more. */
void help_add_overview(HelpPage *page);

/* Adds the answer to `help TOPIC`. A topic is "all", a group, a noun or a command. A word that is more than
 * one of these, such as "bids", gets each page. An unknown topic fails with a suggestion. */
bool help_add_topic(HelpPage *page, const Words *topic, Error *error);

/* Adds the answer to `WORDS --help`. It is that of `help WORDS`, but a command goes before a group. */
bool help_add_command(HelpPage *page, const Words *words, Error *error);

/* Returns what can follow `help`, or `help NOUN` if `noun` is not NULL. */
Suggestions help_topics(Arena *arena, const Command *table, const char *noun, const char *typed);
