/* Finds the user and the roles that a request comes from. */
#pragma once

#include <microhttpd.h>

#include "backend/api/socket.h"
#include "backend/drills/session.h"

/* What is kept for as long as a connection is open. */
typedef struct {
    Arena arena;
    Peer peer;          /* its login is NULL for a connection over TCP */
    bool is_over_limit; /* it was opened after the limit of connections was reached */
} Caller;

/* Finds who sent a request. On the Unix socket the user is the peer's login, and over TCP the owner of the
 * token. A user is a viewer until granted another role. */
bool identity_of(Engine *engine, Arena *arena, struct MHD_Connection *connection, Peer peer,
                 Identity *identity, Error *error);
