/* One request, from its headers to its reply. */
#pragma once

#include <microhttpd.h>

#include "backend/api/gate.h"
#include "backend/api/memo.h"
#include "backend/drills/session.h"

/* What a listener gives its requests. */
typedef struct {
    Engine *engine;
    Gate *gate;
    Memo *memo;
    bool is_tcp;
} Door;

/* The callbacks of libmicrohttpd, each with a Door. */
void exchange_connect(void *context, struct MHD_Connection *connection, void **state,
                      enum MHD_ConnectionNotificationCode event);
enum MHD_Result exchange_step(void *context, struct MHD_Connection *connection, const char *route,
                              const char *method, const char *version, const char *piece, size_t *piece_size,
                              void **state);
void exchange_finish(void *context, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode why);
