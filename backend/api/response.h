/* Turns a reply into an HTTP response. The response points into the arena, which must outlive it. */
#pragma once

#include <microhttpd.h>

#include "common/wire.h"

struct MHD_Response *response_of_text(const char *text, const char *type);

/* Whether an Accept header, which may be NULL, asks for the rows alone, as CSV or JSON. */
bool response_can_stream(const char *accepted);

/* Returns a response that streams the reply's rows in the form that `accepted` names. */
struct MHD_Response *response_of_rows(Arena *arena, const Reply *reply, const char *accepted);
