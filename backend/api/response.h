/* A reply as an HTTP response. Its memory is the arena's, which must outlast it. */
#pragma once

#include <microhttpd.h>

#include "common/wire.h"

struct MHD_Response *response_of_text(const char *text, const char *type);

/* Whether an Accept header, which may be NULL, names a form for the rows alone. */
bool response_can_stream(const char *accepted);

/* The rows in that form. They are written as they are sent. */
struct MHD_Response *response_of_rows(Arena *arena, const Reply *reply, const char *accepted);
