/* One HTTP request, from its headers to its reply. */
#pragma once

#include <microhttpd.h>

#include "backend/api/reply_cache.h"
#include "backend/api/request_limits.h"
#include "backend/drills/session.h"

/* One listening socket, and what its requests share with those of the other. */
typedef struct {
    Engine *engine;
    RequestLimits *limits;
    ReplyCache *cache;
    bool is_tcp;
} Listener;

/* The callbacks of libmicrohttpd. The `context` of each is a Listener. */
void exchange_connect(void *context, struct MHD_Connection *connection, void **state,
                      enum MHD_ConnectionNotificationCode event);
enum MHD_Result exchange_step(void *context, struct MHD_Connection *connection, const char *route,
                              const char *method, const char *version, const char *piece, size_t *piece_size,
                              void **state);
void exchange_finish(void *context, struct MHD_Connection *connection, void **state,
                     enum MHD_RequestTerminationCode why);
