/* A backend of the console's own, which lives no longer than the console. */
#pragma once

#include <sys/types.h>

#include "common/request.h"

typedef struct {
    pid_t pid;
    const char *folder; /* private; holds the socket and the database unless they were named */
    const char *socket_path;
    Notes remarks; /* what it said as it started */
} OwnBackend;

/* Starts `gridcond serve` with the case, database and clock that `options` name, and waits until it answers.
 * Call launcher_stop even if it fails. */
bool launcher_start(OwnBackend *backend, const Request *options, bool for_console, Error *error);
void launcher_stop(OwnBackend *backend);
