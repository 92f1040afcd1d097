/* Unix socket paths. */
#pragma once

#include <sys/un.h>

#include "common/error.h"

/* Fails if the path is too long for a socket. */
bool local_socket_address(const char *path, struct sockaddr_un *address, Error *error);

/* Whether something is listening there. */
bool local_socket_answers(const char *path);
