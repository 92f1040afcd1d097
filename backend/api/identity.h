/* Who a request is from. */
#pragma once

#include <microhttpd.h>

#include "backend/api/socket.h"
#include "backend/drills/session.h"

/* What is kept for as long as a connection is open. */
typedef struct {
    Arena arena;
    Peer peer;    /* with no login, it is over TCP */
    bool is_late; /* it came past the limit of connections */
} Caller;

/* On the Unix socket it is the peer's login, who is a viewer until granted more. Over TCP it is a token's
 * user. */
bool identity_of(Engine *engine, Arena *arena, struct MHD_Connection *connection, Peer peer,
                 Identity *identity, Error *error);
