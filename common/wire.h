/* Writes and reads the requests and replies that cross between the two programs. docs/api.md describes the
 * JSON. */
#pragma once

#include "common/request.h"
#include "common/table.h"

#define WIRE_PREFIX "/v1/"

/* Before a route, this sends the command to the user's study. A backend that knows no studies refuses such a
 * route, where it would ignore a header and act on the real desk. */
#define WIRE_STUDY_PREFIX "/study"

/* A query that accepts one of these gets its rows alone, as they are written, with its notes as headers. */
#define WIRE_CSV "text/csv"
#define WIRE_ROWS "application/vnd.gridcon.rows+json"
#define WIRE_ROLE_HEADER "Gridcon-Role" /* the one role, of those that it has, in which a client acts */
#define WIRE_NOTE_HEADER "Gridcon-Note"
#define WIRE_KEY_HEADER "Idempotency-Key"
#define WIRE_SIZES_HEADER "Gridcon-Sizes" /* of the files that follow one another in a body */

enum { WIRE_DEEPEST = 8, WIRE_MOST_VALUES = 20000 };

typedef struct {
    Table table;
    Notes notes;
    Table effects;            /* of a preview: what the markets would do; it may have no columns */
    const char *state;        /* of a preview: what --seen takes */
    Table summary;            /* of a preview: its sentences, by `kind` and `text`. It repeats every note */
    const char *fingerprint;  /* of a preview: what --expect takes */
    const char *confirm_word; /* of a preview: the word that a person must type to confirm, or NULL */
    const char *next;         /* a command that the backend suggests giving next, or NULL */

    /* These are set when the command is refused. */
    Notes problems; /* one line for each fault */
    bool forbidden; /* the user lacks the role */
    bool stale;     /* the state is no longer the one that was seen */
} Reply;

Reply reply_new(Arena *arena);

/* Returns the route for a spelling of a command: "/v1/notice/issue" for "notice issue". */
const char *wire_route(Arena *arena, const char *spelling);

/* Returns the command that a route names, or NULL. */
const Command *wire_command(Arena *arena, const char *route, Error *error);

/* Write a request's arguments as a JSON object, and read them back. */
const char *wire_write_arguments(Arena *arena, const Request *request);
bool wire_read_arguments(Request *request, const char *json, Error *error);

const char *wire_write_reply(Arena *arena, const Reply *reply);
const char *wire_write_error(Arena *arena, const Reply *reply, const Error *error);

/* Reads a reply, or fails with the error that the backend sent. All text is made safe for a terminal. */
bool wire_read_reply(const char *json, Reply *reply, Error *error);
