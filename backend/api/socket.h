/* The sockets that the backend listens on. */
#pragma once

#include "common/error.h"

/* Fails if the path is too long, is in use, or is not a socket. A socket that a crash left behind counts as
 * free. */
bool socket_check_free(const char *path, Error *error);

/* Listens on a Unix socket, and returns the descriptor or -1. Only the backend's user can open the socket,
 * and the members of `group` if that is not NULL. */
int socket_listen(const char *path, const char *group, Error *error);

/* Listens on HOST:PORT, and returns the descriptor or -1. Without TLS, only a loopback address is allowed. */
int socket_listen_tcp(const char *address, bool has_tls, Error *error);

typedef struct {
    const char *login;
    bool is_owner; /* the backend's own user, or root */
} Peer;

/* Returns the user at the other end of a connection to the Unix socket. */
Peer socket_peer(Arena *arena, int descriptor);
