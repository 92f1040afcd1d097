/* Limits each user's rate of requests with a token bucket, and the memory that request bodies take in all. */
#include "backend/api/request_limits.h"

#include <math.h>

#include "common/calendar.h"
#include "common/text.h"

/* A user may send one second's allowance in a single burst. */
bool request_limits_check_rate(RequestLimits *limits, const char *user, Error *error)
{
    pthread_mutex_lock(&limits->lock);
    double now = stopwatch();
    int place = 0;
    while (place < limits->allowances.count && !text_same(limits->allowances.items[place].user, user))
        place++;
    if (place == limits->allowances.count)
        PUSH(&limits->arena, limits->allowances,
             (Allowance){arena_text(&limits->arena, user), limits->most_rate, now});
    Allowance *allowance = &limits->allowances.items[place];
    allowance->left =
        fmin(limits->most_rate, allowance->left + (now - allowance->counted_at) * limits->most_rate);
    allowance->counted_at = now;
    bool ok = allowance->left >= 1;
    allowance->left -= ok;
    pthread_mutex_unlock(&limits->lock);
    return ok || FAIL(error, "%s is over the limit of %g requests a second; try again shortly", user,
                      limits->most_rate);
}

bool request_limits_take_bytes(RequestLimits *limits, size_t bytes, Error *error)
{
    return atomic_fetch_add(&limits->body_bytes, bytes) + bytes <= MOST_BODY_BYTES_AT_ONCE || !bytes ||
           FAIL(error, "requests of more than %d MB in all are under way; try again shortly",
                MOST_BODY_BYTES_AT_ONCE >> 20);
}

void request_limits_return_bytes(RequestLimits *limits, size_t bytes)
{
    limits->body_bytes -= bytes;
}
