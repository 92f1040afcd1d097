/* HTTP on a Unix socket, and on TCP if asked: one route for each command. docs/api.md describes it. */
#pragma once

#include "backend/api/exchange.h"

typedef struct {
    const char *socket_path, *group;
    const char *listen;             /* HOST:PORT, or NULL */
    const char *tls_cert, *tls_key; /* paths, or NULL */
    int most_connections;
    double most_rate;
} ServerOptions;

typedef struct {
    ServerOptions options;
    const char *cert, *key; /* in PEM */
    int tcp;                /* a listening descriptor that no daemon has yet, or -1 */
    RequestLimits limits;
    ReplyCache cache;
    Listener listeners[2];
    struct MHD_Daemon *daemons[2];
} Server;

/* Checks the options, reads the certificate and binds the TCP port, before any database is touched. The
 * Server must not be moved afterwards. Call server_stop even if this fails. */
bool server_prepare(Server *server, Arena *arena, ServerOptions options, Error *error);

/* Each connection has a thread of its own, so a long poll or a long step holds up no other request. */
bool server_start(Server *server, Engine *engine, Error *error);

/* Stop the engine first, so that no request is left waiting for it. */
void server_stop(Server *server);
