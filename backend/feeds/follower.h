/* An engine with no case, whose store is kept up with the prices that OASIS publishes for some nodes. */
#pragma once

#include <pthread.h>

#include "backend/engine/engine.h"
#include "backend/feeds/oasis_client.h"

/* Public clients keep to this, and the service refuses those that do not. */
#define OASIS_SPACING_SECONDS 5.0

/* One market's prices for as many nodes as a request takes. */
typedef struct {
    Market market;
    Words nodes;
    Instant next;   /* what is before this has been fetched */
    Instant reach;  /* the longest range to ask for */
    double due;     /* by the stopwatch */
    bool caught_up; /* at least once */
} Pursuit;

/* The engine's lock guards it. */
typedef struct Follower {
    Arena *arena;
    const char *base_url;
    double spacing_seconds;
    Names nodes;
    LIST(Pursuit) pursuits;
    Error fault;  /* of the last request */
    int failures; /* in a row */
    bool running;
    atomic_bool stopping;
    pthread_t thread;
} Follower;

typedef struct {
    const char *db, *nodes; /* the second has commas between them */
    const char *start;      /* a TIME, or NULL for some hours ago */
} FollowOptions;

/* The follower has its arena, URL and spacing. */
Engine *follower_open(Follower *follower, FollowOptions options, Error *error);

void follower_start(Engine *engine);

/* Before the engine is closed. */
void follower_close(Engine *engine);

/* Whether a market's history is still being fetched, and without a fault. */
bool follower_is_fetching(const Follower *follower, Market market);
