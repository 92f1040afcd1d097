/* Follows OASIS: runs an engine with no case, and keeps its store up to date with the prices of some
 * nodes. */
#pragma once

#include <pthread.h>

#include "backend/engine/engine.h"
#include "backend/feeds/oasis_client.h"

/* The least time between requests. Public clients keep to it, and the service refuses those that do not. */
#define OASIS_SPACING_SECONDS 5.0

/* A price feed: one market's prices for as many nodes as one request can name. */
typedef struct {
    Market market;
    Words nodes;
    Instant next;   /* prices before this time have been fetched */
    Instant reach;  /* the longest range to ask for */
    double due;     /* when to ask next, by the stopwatch */
    bool caught_up; /* it has reached the present at least once */
} PriceFeed;

/* The engine's lock guards a Follower. */
typedef struct Follower {
    Arena *arena;
    const char *base_url;
    double spacing_seconds;
    Names nodes;
    LIST(PriceFeed) feeds;
    Error fault;  /* of the last request */
    int failures; /* requests that have failed in a row */
    bool running;
    atomic_bool stopping;
    pthread_t thread;
} Follower;

typedef struct {
    const char *db, *nodes; /* `nodes` is a list with commas between the names */
    const char *start;      /* the time to fetch from, or NULL for three hours ago */
} FollowOptions;

/* Opens an engine that follows OASIS, or returns NULL. Set the follower's arena, URL and spacing first. */
Engine *follower_open(Follower *follower, FollowOptions options, Error *error);

void follower_start(Engine *engine);

/* Stops the follower's thread. Call it before the engine is closed. */
void follower_close(Engine *engine);

/* Whether a market's past prices are still being fetched, and requests are not failing again and again. */
bool follower_is_fetching(const Follower *follower, Market market);
