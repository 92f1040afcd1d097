/* Checks the paths of Unix sockets, and whether a backend listens on one. */
#pragma once

#include <sys/un.h>

#include "common/error.h"

/* Fails if the path is too long for a socket. */
bool local_socket_address(const char *path, struct sockaddr_un *address, Error *error);

/* Returns whether a program is listening on the socket. */
bool local_socket_answers(const char *path);
