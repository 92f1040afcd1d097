/* HTTP on a Unix socket: one route for each command. docs/api.md describes it. */
#pragma once

#include "backend/engine/engine.h"

typedef struct {
    struct MHD_Daemon *daemon;
    const char *socket_path;
} Server;

/* Each connection has a thread of its own, so a long poll or a long step holds up no other request. */
bool server_start(Server *server, Engine *engine, const char *socket_path, Error *error);

/* Stop the engine first, so that no request is left waiting for it. */
void server_stop(Server *server);
