/* The limits that a request must be within before it is read, and counts of what came. Any thread may use it.
 */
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
    double left, counted_at; /* requests, and the stopwatch */
} Allowance;

/* Start one with its first two members and PTHREAD_MUTEX_INITIALIZER. */
typedef struct {
    int most_connections;
    double most_rate; /* for each user */
    pthread_mutex_t lock;
    Arena arena;
    LIST(Allowance) allowances;
    atomic_int connections;
    atomic_size_t body_bytes;
    atomic_llong replies[6]; /* by the first digit of their status */
} Gate;

bool gate_check_rate(Gate *gate, const char *user, Error *error);

/* Sets memory aside for a body. Give it back even if this fails. */
bool gate_take_bytes(Gate *gate, size_t bytes, Error *error);
void gate_return_bytes(Gate *gate, size_t bytes);
