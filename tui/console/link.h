/* The console's link to the backend: a long poll of `status`, which also tells when all else is out of date.
 */
#pragma once

#include "tui/console/feed.h"

typedef struct {
    Client client;
    Feed status;
    int64_t generation; /* rises whenever the backend may have something new */
    int64_t polls;
    double heard_at, next_poll_at; /* by the stopwatch */
    double revision;
    Feed names[NAMES_KIND_COUNT];
} Link;

/* Fails if the backend does not answer. Call link_close even then. */
bool link_open(Link *link, Address address, Error *error);
void link_close(Link *link);

/* Takes in replies and polls again. Returns the seconds after which it must next be called. */
double link_tend(Link *link);

static inline Row link_status(const Link *link)
{
    return (Row){&link->status.reply.table, 0};
}

/* Seconds since the backend was last heard, and whether that is too long to call the data current. */
double link_age(const Link *link);
bool link_is_stale(const Link *link);

static inline bool link_has_no_names(const Link *link, NamesKind kind)
{
    return link->names[kind].loaded && link->names[kind].reply.table.rows.count == 0;
}

/* The names of a kind as last fetched. They are fetched again if that was before `generation`. */
const Table *link_names(Link *link, NamesKind kind, int64_t generation);
