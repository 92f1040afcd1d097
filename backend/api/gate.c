#include "backend/api/gate.h"

#include <math.h>

#include "common/calendar.h"
#include "common/text.h"

/* A second's worth may come at once. */
bool gate_check_rate(Gate *gate, const char *user, Error *error)
{
    pthread_mutex_lock(&gate->lock);
    double now = stopwatch();
    int place = 0;
    while (place < gate->allowances.count && !text_same(gate->allowances.items[place].user, user))
        place++;
    if (place == gate->allowances.count)
        PUSH(&gate->arena, gate->allowances,
             (Allowance){arena_text(&gate->arena, user), gate->most_rate, now});
    Allowance *allowance = &gate->allowances.items[place];
    allowance->left =
        fmin(gate->most_rate, allowance->left + (now - allowance->counted_at) * gate->most_rate);
    allowance->counted_at = now;
    bool ok = allowance->left >= 1;
    allowance->left -= ok;
    pthread_mutex_unlock(&gate->lock);
    return ok || FAIL(error, "%s is over the limit of %g requests a second; try again shortly", user,
                      gate->most_rate);
}

bool gate_take_bytes(Gate *gate, size_t bytes, Error *error)
{
    return atomic_fetch_add(&gate->body_bytes, bytes) + bytes <= MOST_BODY_BYTES_AT_ONCE || !bytes ||
           FAIL(error, "requests of more than %d MB in all are under way; try again shortly",
                MOST_BODY_BYTES_AT_ONCE >> 20);
}

void gate_return_bytes(Gate *gate, size_t bytes)
{
    gate->body_bytes -= bytes;
}
