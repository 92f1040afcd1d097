/* Bids and self-schedules, and the services that capacity is held for. */
#pragma once

#include "common/calendar.h"
#include "common/vocabulary.h"

/* How firmly a self-schedule is kept (31.4, 34.12), the firmest first. */
typedef enum {
    PRIORITY_NONE, /* an economic bid */
    PRIORITY_RMR,
    PRIORITY_TOR,
    PRIORITY_ETC,
    PRIORITY_MUST_TAKE,
    PRIORITY_EXPORT,
    PRIORITY_SELF
} Priority;
extern const Choice priorities[];

/* From the top of the step below up to `mw`, at `price`. In a case, a self-schedule's price is infinite. */
typedef struct {
    double mw, price;
    Priority priority;
} BidStep;

typedef LIST(BidStep) BidSteps;

enum { EVERY_DAY = 0, EVERY_HOUR = 0 };

typedef struct {
    BidMarket market;
    Product product;
    Day day;
    int hour;       /* hour ending */
    BidSteps steps; /* MW rise, and a supplier's prices do not fall */
    Window window;  /* of one that was submitted, in place of its day and hour; else zero */
} Bid;

typedef LIST(Bid) Bids; /* those that were submitted come last */

/* One market in one trading hour. */
typedef struct {
    BidMarket market;
    Day day;
    int hour;
    Instant time; /* within it */
} BidHour;

BidHour bid_hour(BidMarket market, Instant time);

/* The bid that applies, or NULL. A bid for a day beats one for an hour, which beats one for a market, which
 * beats one for all. One that was submitted beats them all, and any that was submitted before it. */
const Bid *bids_find(const Bids *bids, Product product, BidHour when);

static inline bool bid_was_submitted(const Bid *bid)
{
    return bid->window.to != 0;
}

/* The top of its self-schedule or self-provision, or `none_mw`. */
double bid_self_scheduled_mw(const Bid *bid, double none_mw);

static inline double bid_top_mw(const Bid *bid)
{
    return bid->steps.items[bid->steps.count - 1].mw;
}

/* Each of the first three can stand in for those after it (8.2.3.5). The values are stored. */
typedef enum {
    SERVICE_REG_UP,
    SERVICE_SPIN,
    SERVICE_NON_SPIN,
    SERVICE_REG_DOWN,
    SERVICE_FLEX_RAMP,
    SERVICE_COUNT
} Service;
extern const Choice services[];

/* Whether an award of `held` counts towards a requirement for `needed`. */
static inline bool service_meets(Service held, Service needed)
{
    return held == needed || (held < needed && needed <= SERVICE_NON_SPIN);
}

/* What a service is bid as. Flexible ramp comes with an energy bid. */
Product service_product(Service service);
