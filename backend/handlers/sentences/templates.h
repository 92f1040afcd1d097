/* The wording of sentences, and the facts that fill it in.
 *
 * In a template, {NAME} stands for a fact of facts.c, or else for the command's parameter of that name.
 * {$NAME} writes a parameter as dollars. A
 * part in [brackets] is left out if a value in it is missing. Any other missing value rules the template out.
 */
#pragma once

#include "backend/handlers/call.h"

typedef struct {
    const char *command;
    const char *verb, *past; /* "order" for a preview, and "ordered" for the log */
    const char *rest;
} CommandTemplate;

/* Ends in a row with no command. If a command has several rows, the first that can be filled in is used. */
extern const CommandTemplate command_templates[];

/* By RecordKind: a clause that says what an open record holds. It is NULL for a disturbance. */
extern const char *const record_templates[RECORD_KIND_COUNT];

/* What a sentence is about. */
typedef struct {
    const Call *call;
    const Request *request; /* NULL if the sentence is about a record alone */
    const Change *change;
    Instant time;
    bool is_undone; /* by a rewind, so that its ids may now stand for other records */
} Occasion;

/* Returns the value of a fact or of a parameter, or NULL if the occasion has none. */
const char *fact_value(const Occasion *occasion, const char *name);

/* Returns whether a template of this command may use the name. */
bool fact_exists(const Command *command, const char *name);
