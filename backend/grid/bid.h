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

/* One step of a bid: from the top of the step below up to `mw`, at `price`. In a case, a self-schedule's
 * price is infinite. */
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
    Window window;  /* a submitted bid has this in place of a day and hour; else zero */
} Bid;

typedef LIST(Bid) Bids; /* submitted bids come after the case's own */

/* One market in one trading hour. */
typedef struct {
    BidMarket market;
    Day day;
    int hour;
    Instant time; /* any time within the hour */
} BidHour;

BidHour bid_hour(BidMarket market, Instant time);

/* Returns the bid that applies, or NULL. A bid for one day beats a bid for one hour, which beats a bid for
 * one market, which beats a bid for all. A submitted bid beats them all, and the latest submission wins. */
const Bid *bids_find(const Bids *bids, Product product, BidHour when);

static inline bool bid_was_submitted(const Bid *bid)
{
    return bid->window.to != 0;
}

/* Returns the MW of the bid's self-schedule or self-provision, or `none_mw` if it has neither. */
double bid_self_scheduled_mw(const Bid *bid, double none_mw);

static inline double bid_top_mw(const Bid *bid)
{
    return bid->steps.items[bid->steps.count - 1].mw;
}

/* The capacity products. Regulation up can substitute for spin, and spin for non-spin (8.2.3.5). The values
 * are stored. */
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

/* Returns the product under which a service is bid. Flexible ramp comes with an energy bid. */
Product service_product(Service service);
