/* A query whose reply is kept up to date in the background. */
#pragma once

#include "tui/client.h"

enum { FEED_LINE_BYTES = 2600 };

/* A zeroed one has no reply yet. It must not move. */
typedef struct {
    Arena arena;
    Reply reply;      /* the last good one */
    const char *text; /* of that reply, as it came */
    bool loaded;
    Error error;    /* of the last request, if it failed */
    bool refreshed; /* the reply answers the same query as the one before it */

    Transfer transfer;
    char asked[FEED_LINE_BYTES];
    int64_t asked_generation;
    bool asked_again;
    bool outdated; /* the reply that is on its way is no longer wanted */
} Feed;

/* Asks, unless it has asked the same in this generation or is still waiting for a reply. */
void feed_want(Feed *feed, Client *client, const char *line, int64_t generation);

/* Takes in a reply that has come. Returns whether one had, good or not. */
bool feed_collect(Feed *feed, Client *client);

void feed_close(Feed *feed, Client *client);
