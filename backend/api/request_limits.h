/* The limits that a request must be within before it is read, and counts of connections and replies. Any
 * thread may use them. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

#include "common/error.h"

enum {
    MOST_CONNECTIONS = 2048,
    MOST_REQUESTS_A_SECOND = 20000,
    LARGEST_BODY = 8 << 20,
    LARGEST_UPLOAD = 256 << 20,
    MOST_BODY_BYTES_AT_ONCE = 384 << 20
};

typedef struct {
    const char *user;
    /* the requests that the user has left, and the stopwatch when that was counted */
    double left, counted_at;
} Allowance;

/* Initialise it with its first two members and PTHREAD_MUTEX_INITIALIZER. */
typedef struct {
    int most_connections;
    double most_rate; /* requests a second, for each user */
    pthread_mutex_t lock;
    Arena arena;
    LIST(Allowance) allowances;
    atomic_int connections;
    atomic_size_t body_bytes;
    atomic_llong replies[6]; /* by the first digit of their status */
} RequestLimits;

bool request_limits_check_rate(RequestLimits *limits, const char *user, Error *error);

/* Counts a body's bytes against the limit for all requests under way. Return them even if this fails. */
bool request_limits_take_bytes(RequestLimits *limits, size_t bytes, Error *error);
void request_limits_return_bytes(RequestLimits *limits, size_t bytes);
