/* The console's link to the backend. It long-polls `status`, whose revision number also tells when every
 * other query is out of date. */
#pragma once

#include "tui/console/live_query.h"

typedef struct {
    Client client;
    LiveQuery status;
    int64_t generation; /* rises whenever the backend may have something new */
    int64_t polls;
    double heard_at, next_poll_at; /* by stopwatch() */
    double revision;
    LiveQuery names[NAMES_KIND_COUNT];
} Link;

/* Connects and fetches the first status. Fails if the backend does not answer; call link_close even then. */
bool link_open(Link *link, Address address, Error *error);
void link_close(Link *link);

/* Turns the link to the user's study, or back to the real desk. Every query is then out of date. */
void link_use_study(Link *link, bool in_study);

static inline bool link_is_in_study(const Link *link)
{
    return link->client.address.in_study;
}

/* Takes in replies and polls again. Returns the seconds after which it must next be called. */
double link_tend(Link *link);

static inline Row link_status(const Link *link)
{
    return (Row){&link->status.reply.table, 0};
}

/* Return the seconds since the backend last answered, and whether the data is too old to call current. */
double link_age(const Link *link);
bool link_is_stale(const Link *link);

static inline bool link_has_no_names(const Link *link, NamesKind kind)
{
    return link->names[kind].loaded && link->names[kind].reply.table.rows.count == 0;
}

/* Returns the names of one kind as last fetched, and fetches them again if that was before `generation`. */
const Table *link_names(Link *link, NamesKind kind, int64_t generation);
