/* Who a request is from. */
#pragma once

#include <microhttpd.h>

#include "backend/drills/session.h"

/* On the Unix socket it is the peer's login, who is a viewer until granted more. Over TCP it is a token's
 * user. */
bool identity_of(Engine *engine, Arena *arena, struct MHD_Connection *connection, bool by_token,
                 Identity *identity, Error *error);
