/* Puts commands and records into sentences, for the log, the hand-over and the first line of a preview.
 *
 * templates.c has the wording, facts.c the values that it can name, and sentences.c joins the two. No
 * sentence is stored, so an old journal reads in the same words as a new one. */
#pragma once

#include "backend/handlers/call.h"

/* Returns what the call's command would do, such as "This will end forecast adjustment 1." */
const char *sentence_of_preview(const Call *call);

/* Returns what a journal entry did, such as: desk1 ordered DESERT_CT4 to at least 120 MW until 21:00.
 * `stands` is false if a rewind has undone the entry. */
const char *sentence_of_entry(const Call *call, const Entry *entry, bool stands);

/* Returns what an open record holds, such as "PASS_1 is out of service until 21:00 (outage 2)." */
const char *sentence_of_record(const Call *call, const Record *record);

/* Returns the text with a capital letter, and with a full stop unless it ends in one. */
const char *sentence_from(Arena *arena, const char *text);

/* Returns a few words that tell a record from others in a list. */
const char *record_in_words(const Call *call, const Record *record);
