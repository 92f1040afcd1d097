/* The sockets that the backend listens on. */
#pragma once

#include "common/error.h"

/* Fails if the path is too long, is in use, or is something else. A socket that a crash left behind is free.
 */
bool socket_check_free(const char *path, Error *error);

/* A listening descriptor, or -1. Only the backend's user can open it, and the group if one is named. */
int socket_listen(const char *path, const char *group, Error *error);

/* The same for HOST:PORT. Without TLS only a loopback address is taken. */
int socket_listen_tcp(const char *address, bool has_tls, Error *error);

typedef struct {
    const char *login;
    bool is_owner; /* the backend's own user, or root */
} Peer;

/* Whoever is at the other end of a connection to the Unix socket. */
Peer socket_peer(Arena *arena, int descriptor);
