/* A command with its arguments, checked against the command table. */
#pragma once

#include "common/commands.h"
#include "common/file.h"
#include "common/table.h"

typedef struct {
    const Parameter *parameter;
    const char *value;
} Argument;

/* Start one as `{.arena = arena, .command = command}`, or with request_parse. */
typedef struct {
    Arena *arena;
    const Command *command;
    LIST(Argument) arguments;
    LIST(File) attachments; /* of a command that sends bytes, one for each `file`; a copy shares them */
} Request;

/* Checks the value's form and adds a copy. Text is trimmed and loses its control characters. A
 * value may hold several shares. */
bool request_add(Request *request, const char *name, const char *value, Error *error);

/* Checks that nothing required is missing. */
bool request_complete(const Request *request, Error *error);

/* Returns the command in `table` that the first words name, and sets `used` to how many words that took. */
const Command *request_command(const Command *table, const Words *words, int *used, Error *error);

/* Respells the command that the words start with as the journal stores it: "log add" becomes "note". */
bool request_use_stored_name(Arena *arena, Words *words, Error *error);

/* Adds the operands and options in the words from `first` on. */
bool request_read(Request *request, const Words *words, int first, Error *error);

/* Parse a whole command: find it in the table, read its arguments, and check that none is missing. */
bool request_parse(Arena *arena, const Command *table, const Words *words, Request *request, Error *error);
bool request_parse_line(Arena *arena, const char *line, Request *request, Error *error);

/* Reads the files that a command sends, unless --content is given. A guessed encoding gets a note. */
bool request_attach(Request *request, Notes *notes, Error *error);

/* Returns whether the request changes nothing, being a query or a preview. */
bool request_only_shows(const Request *request);

Request request_copy(Arena *arena, const Request *request);

/* These return an argument's value. If it was not given, they return NULL, `fallback` and -1 in turn. */
const char *request_text(const Request *request, const char *name);
double request_number(const Request *request, const char *name, double fallback);
int request_choice(const Request *request, const char *name);

/* Returns the filter, the order and the range of rows that a query asks for. */
Selection request_selection(const Request *request);

/* Returns the request as the journal stores it, which request_parse_line reads back. */
const char *request_line(Arena *arena, const Request *request);
