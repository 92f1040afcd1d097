/* Checks an order to set or release a flow limit, and works out its bounds in both directions (27.5.6). */
#include "backend/operations/limit_order.h"

static bool check_ground(const Record *order, bool releases, Error *error)
{
    if (releases && order->limit_order.ground == LIMIT_MARGIN)
        return FAIL(error, "a margin is a ground for setting a limit, not for releasing one (27.5.6)");
    return releases || order->limit_order.ground != LIMIT_VISIBILITY ||
           FAIL(error, "visibility is a ground for releasing a limit, not for setting one (27.5.6)");
}

bool limit_order_open(const Desk *desk, Record order, double mw, bool reverse, Instant now, Change *change,
                      Error *error)
{
    Limit limit = limit_numbered(desk->grid, order.limit_order.limit);
    Instant from = later(now, order.window.from);
    if (mw < 0)
        return FAIL(error, "a limit cannot be negative");
    if (reverse && limit.branch)
        return FAIL(error, "a branch has one limit for both directions; --reverse is for a path");
    if (isinf(mw) && isinf(limit.least_mw) && isinf(limit.most_mw))
        return FAIL(error, "%s has no limit of its own to release; to end one that was set, use: limit end",
                    limit_name(limit));
    EACH (const Record, other, desk->records)
        if (other->kind == RECORD_LIMIT && other->limit_order.limit == order.limit_order.limit &&
            window_holds(other->window, from)) {
            bool is_set = isfinite(other->limit_order.min_mw) || isfinite(other->limit_order.max_mw);
            limit.least_mw = is_set ? other->limit_order.min_mw : limit.least_mw;
            limit.most_mw = is_set ? other->limit_order.max_mw : limit.most_mw;
            order.replaces =
                from == later(now, other->window.from) && order.window.to >= other->window.to ? other->id : 0;
        }
    bool both_ways = limit.branch || isinf(mw);
    order.limit_order.min_mw = both_ways || reverse ? -mw : limit.least_mw;
    order.limit_order.max_mw = both_ways || !reverse ? mw : limit.most_mw;
    return check_ground(&order, isinf(mw), error) && desk_open(desk, order, now, change, error);
}
