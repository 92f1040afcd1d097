/* One request to the OASIS service. */
#pragma once

#include <stdatomic.h>

#include "backend/formats/oasis.h"

#define OASIS_PUBLIC_URL "https://oasis.caiso.com"

/* The most that one request can ask for. The number of days leaves room for a change of the clocks. */
enum { OASIS_MOST_NODES = 10, OASIS_MOST_DAYS = 30 };

typedef struct {
    const char *base_url;
    Market market;
    Words nodes;
    Window window;
    const atomic_bool *stopping; /* the request is abandoned once this is set */
} OasisRequest;

typedef struct {
    OasisReport report;
    double retry_after_seconds; /* if the service asked for a wait */
} OasisAnswer;

/* Starts libcurl. Call it once, before any thread starts. Fails if `base_url` is not an http or https URL. */
bool oasis_client_open(const char *base_url, Error *error);
void oasis_client_close(void);

bool oasis_fetch(Arena *arena, const OasisRequest *request, OasisAnswer *answer, Error *error);
