/* Starts a gridcond for --case, --drill and the like, and stops it when gridcon exits. */
#pragma once

#include <sys/types.h>

#include "common/request.h"

typedef struct {
    pid_t pid;
    const char *folder; /* private; holds the socket and the database unless they were named */
    const char *socket_path;
    Notes remarks; /* the lines that the backend printed as it started */
} OwnBackend;

/* Starts `gridcond serve` with the case, database and clock that `options` name, and waits until it answers.
 * Call launcher_stop even if it fails. */
bool launcher_start(OwnBackend *backend, const Request *options, bool for_console, Error *error);
void launcher_stop(OwnBackend *backend);
