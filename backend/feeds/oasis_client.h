/* One request to the OASIS service. */
#pragma once

#include <stdatomic.h>

#include "backend/formats/oasis.h"

#define OASIS_PUBLIC_URL "https://oasis.caiso.com"

/* What the service takes at once. The days leave room for a change of the clocks. */
enum { OASIS_MOST_NODES = 10, OASIS_MOST_DAYS = 30 };

typedef struct {
    const char *base_url;
    Market market;
    Words nodes;
    Window window;
    const atomic_bool *stopping; /* gives up once this is set */
} OasisRequest;

typedef struct {
    OasisReport report;
    double retry_after_seconds; /* if the service asked for a wait */
} OasisAnswer;

/* Call once, before any thread. Fails if the base is not a URL of HTTP. */
bool oasis_client_open(const char *base_url, Error *error);
void oasis_client_close(void);

bool oasis_fetch(Arena *arena, const OasisRequest *request, OasisAnswer *answer, Error *error);
