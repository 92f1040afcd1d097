/* A query whose reply is kept up to date in the background. */
#pragma once

#include "tui/client.h"
#include "tui/console/saved_text.h"

/* A zeroed LiveQuery has no reply yet. It must stay at one address, because its transfer points into it. */
typedef struct {
    Arena arena;
    Reply reply;      /* the last reply that succeeded */
    const char *text; /* the body of that reply, to tell whether the next one differs */
    bool loaded;
    Error error;    /* why the last request failed; its kind is ERROR_NONE if it did not */
    bool refreshed; /* the reply answers the same query as the one before it */

    Transfer transfer;
    SavedText asked; /* the command line that was last sent */
    int64_t asked_generation;
    bool asked_again;
    bool outdated; /* the reply that is on its way is no longer wanted */
} LiveQuery;

/* Sends the query `line`, unless the same line was sent in this `generation` or a reply is still awaited. */
void live_query_want(LiveQuery *query, Client *client, const char *line, int64_t generation);

/* Takes in the reply if it has arrived. Returns whether one had, even if it was an error. */
bool live_query_collect(LiveQuery *query, Client *client);

void live_query_close(LiveQuery *query, Client *client);
