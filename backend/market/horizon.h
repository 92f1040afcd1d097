/* The intervals that one optimisation covers, and all that the rules of this folder put into them. */
#pragma once

#include "backend/grid/fleet.h"
#include "backend/market/demand.h"
#include "backend/market/history.h"
#include "backend/market/unit_overrides.h"

/* STUC can start a unit that needs no longer than this. A RUC commitment is binding only for slower units. */
#define STUC_REACH_MINUTES 240

/* Everything that a market run depends on, so that a replay gives the same result. */
typedef struct {
    const Network *network;
    Market market;
    Instant start; /* of the first binding interval */
    Overrides overrides;
    const History *history;
    Instant published; /* start times count from here */
    int amendments;    /* how many bids, reference levels and ramps in the network's case are not its own */
    const Point *telemetry; /* by resource, or NULL */
} RunInput;

/* The steps of the tariff's sequence. The words are stored. */
typedef enum {
    PROCESS_DAM_MPM,
    PROCESS_IFM,
    PROCESS_RUC,
    PROCESS_ELC,
    PROCESS_RTM_MPM,
    PROCESS_HASP,
    PROCESS_FMM,
    PROCESS_STUC,
    PROCESS_RTD,
    PROCESS_RTCD,
    PROCESS_RTDD,
    PROCESS_RTMD,
    PROCESS_COUNT
} Process;
extern const Choice processes[];

/* How a process fits into its market's runs. */
typedef struct {
    Market market;
    bool binds;      /* its result binds: all of the day in the day-ahead market, else the first interval */
    bool is_hourly;  /* it is part of only one FMM run in each hour */
    bool is_ordered; /* it runs only when the operator orders it (34.5.2, 34.5.3) */
    int minutes;     /* in an interval, where that is not the market's own length; else 0 */
} ProcessTraits;
extern const ProcessTraits process_traits[PROCESS_COUNT];

typedef struct {
    Window window;
    BidHour hour;
    const UnitOverrides *unit_overrides; /* by resource */
    Demand demand;
    Ratings ratings;
    Deals deals;              /* those in force in the interval */
    const Outcome *day_ahead; /* in real time, if there is one */
    const Outcome *plan;      /* the newest earlier result for this interval, or NULL */

    Offer *offers; /* by resource, for when it is on */
    Offer *reductions;
    NodeOffers virtuals; /* in the order of the virtual bids among its deals */
    Groups groups;
    double bid_cap, penalty_scale; /* the soft cap and 1, unless a bid is above it */
    Mitigations mitigations;
    double *required_mw; /* by region and service; NULL if nothing is procured */

    Forcing *forcings; /* by resource */
    bool *on;
    unsigned char *configurations; /* by resource, as in a UnitState; NULL until they are chosen */
    double *gaps_mw;               /* by resource: what it jumps to come into its configuration */
    const Offer *whole_offers;     /* the offers before they were narrowed to a configuration */

    const double *loss_base_mw;
    Guess guess;
} Slot;

typedef struct {
    Arena *arena;
    const RunInput *input;
    const Case *grid;
    Process process;
    BidMarket market;
    double minutes; /* in an interval */
    int count, binding_count;
    Slot *slots;
    LIST(int) committed; /* the resources that the markets start and stop */

    LIST(int) segmented; /* the resources that have ramp segments */

    /* By resource, before the first interval. An output that is not known is NAN. */
    double *initial_mw;
    UnitState *initial;

    /* By interval: the last problem that was solved, and its solution. */
    DispatchInput *inputs;
    DispatchResult *results;
} Horizon;

#define SLOTS(slot, horizon)                                                                                 \
    for (Slot *slot = (horizon)->slots; (slot) < (horizon)->slots + (horizon)->count; (slot)++)

/* Returns a horizon with each interval's demand set and every unit on. `before` is the result of the interval
 * before the first, or NULL. */
Horizon horizon_new(Arena *arena, const RunInput *input, Process process, Window span, const Outcome *before);

/* Whether the process is RTD in one of its modes, which takes FMM's commitments and awards as given. */
static inline bool horizon_is_rtd(const Horizon *horizon)
{
    return process_traits[horizon->process].market == MARKET_RTD;
}

static inline const Resource *horizon_resource(const Horizon *horizon, int resource)
{
    return &horizon->grid->resources.items[resource];
}

/* Whether a published interval has a unit on, or binds it to start in time (31.5.5). */
bool plan_has_on(const Outcome *plan, const Case *grid, int resource);
