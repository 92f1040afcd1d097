/* The backend's Unix socket, which only its user can open. */
#pragma once

#include "common/error.h"

/* Fails if the path is too long, is in use, or is something else. A socket that a crash left behind is free.
 */
bool socket_check_free(const char *path, Error *error);

/* A listening descriptor, or -1. */
int socket_listen(const char *path, Error *error);

/* The login name of whoever is at the other end of a connection. */
const char *socket_peer(Arena *arena, int descriptor);
