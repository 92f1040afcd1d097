/* The types that the files of this folder share, and the functions that they call in each other. Each file
 * holds one family of charges. */
#pragma once

#include "backend/market/horizon.h"
#include "backend/settlement/look_back.h"
#include "backend/settlement/period.h"

/* The length of a five-minute settlement interval, in hours. */
#define INTERVAL_HOURS (1.0 / HOUR_INTERVALS)

/* published_interval.c: one market's result for an interval, with its corrected prices, and the bids and
 * instructions that its run had. */
typedef struct {
    const Case *grid;
    const Desk *desk;
    const Outcome *outcome, *uncorrected;
    const Horizon *horizon;
    const Slot *slot;
    Quality quality;
} PublishedInterval;

/* A market that did not run has an outcome of zeros. */
PublishedInterval published_interval_new(Arena *arena, const Terms *terms, Market market, Instant start,
                                         Result result, const Outcome *dam);

static inline int published_node(const PublishedInterval *market, int resource)
{
    return market->grid->areas.count + market->grid->resources.items[resource].bus;
}

static inline double published_lmp(const PublishedInterval *market, int resource)
{
    return market->outcome->lmp[published_node(market, resource)];
}

/* Returns the step of a resource's energy bid, as capped and mitigated, that holds an output; or NULL. */
const BidStep *published_bid_step(const PublishedInterval *market, int resource, double mw);

/* Returns the record of this kind that holds a resource the furthest up, or with a negative `direction` the
 * furthest down; or NULL. */
const Record *published_instruction(const PublishedInterval *market, RecordKind kind, int resource,
                                    int direction);

/* slices.c: instructed energy by type (11.5.1). */
typedef enum {
    ENERGY_OPTIMAL,
    ENERGY_MIN_LOAD,
    ENERGY_EXCEPTIONAL,
    ENERGY_DERATE,
    ENERGY_PUMPING,
    ENERGY_ASSISTANCE,
    ENERGY_RESIDUAL,
    ENERGY_TYPE_COUNT
} EnergyType;

/* A range of output that is all of one type and at one bid. */
typedef struct {
    EnergyType type;
    double low_mw, high_mw;
    const BidStep *step; /* or NULL */
    const Record *order; /* of exceptional dispatch and assistance */
} Slice;

/* A resource's move from one market's schedule to the next one's. */
typedef struct {
    const PublishedInterval *market;
    int resource;
    double from_mw, to_mw;
    bool scheduled;                   /* it has a day-ahead schedule */
    const PublishedInterval *earlier; /* for residual energy, the interval of the hour before or after whose
                                         bid prices it; else NULL */
} Movement;

/* Returns the slice of a movement that begins at `low_mw`. */
Slice slice_at(const Movement *movement, double low_mw);

/* bid_cost_recovery.c (11.8): the three markets in which a resource's bid costs are set against its revenues.
 */
typedef enum { POOL_IFM, POOL_RUC, POOL_RTM, POOL_COUNT } Pool;

typedef struct {
    double shortfall[POOL_COUNT][MOST_HOURS];
    double start_cost[POOL_COUNT], min_load_cost[POOL_COUNT], bid_cost[POOL_COUNT], revenue[POOL_COUNT];
    struct {
        double cost;
        Pool pool;
        int hour;
    } start;         /* the start that began its present on period */
    Instant claimed; /* when the last IFM commitment period that was paid a start began */
} Account;

/* The quantities by which an hour's costs are allocated. Each is kept by party, in MWh. */
typedef enum {
    WEIGHT_MEASURED,
    WEIGHT_LOAD,
    WEIGHT_SCHEDULED,
    WEIGHT_UNSCHEDULED,
    WEIGHT_RTM_UPLIFT,
    WEIGHT_SUPPLY_SHORT,
    WEIGHT_RIGHTS, /* the measured demand that has had a credit for an ETC or a TOR */
    WEIGHT_COUNT
} Weight;

/* 11.2.4.6: how much more a holder's CRRs earned a day ahead than in real time, on a limit that its virtual
 * awards moved. */
typedef struct {
    int sc, limit;
    bool is_peak;
    double dollars;
} CrrGain;

struct Ledger {
    Arena *arena;
    const Case *grid;
    const Parties *parties;
    Instant day_start;
    Account *accounts;         /* by resource */
    unsigned char *deviations; /* by resource: the intervals that were flagged in the hour before */
    double *weights;           /* by hour, kind and party */
    double congestion_rent;
    LIST(CrrGain) crr_gains;
};

static inline double *ledger_weights(const Ledger *ledger, int hour, Weight kind)
{
    return ledger->weights + (ptrdiff_t)(hour * WEIGHT_COUNT + (int)kind) * ledger->parties->count;
}

/* The hour that is being settled. */
typedef struct {
    Arena *arena;
    Ledger *ledger;
    Postings *postings;
    const Case *grid;
    const Period *period;
    Instant start;
    int index;               /* the hour's place in the day, from 0 */
    double length;           /* in hours, of the part that is settled */
    PublishedInterval after; /* the next hour's bids, once this one is whole and if it has a standard ramp */
    PublishedInterval dam, before, fmm[HOUR_INTERVALS], rtd[HOUR_INTERVALS];
    double rent, surplus; /* what the day-ahead lines so far have brought in: by congestion, and otherwise */
    bool *persistent;     /* by resource: 11.17's second rule applies */
} Hour;

static inline Instant hour_interval(const Hour *hour, int t)
{
    return hour->period->start + 5 * MINUTE * t;
}

/* Returns the settled length, in hours, of the FMM interval that begins at `t`; 0 if none begins there. */
static inline double hour_fmm_length(const Hour *hour, int t)
{
    Window window = hour->fmm[t].slot->window;
    return t && window.from < hour_interval(hour, t)
               ? 0
               : (double)(earlier(window.to, hour_interval(hour, hour->period->count)) -
                          hour_interval(hour, t)) /
                     HOUR;
}

static inline double *hour_weights(const Hour *hour, Weight kind)
{
    return ledger_weights(hour->ledger, hour->index, kind);
}

/* Returns the deals in force at the start of the hour, which include all hourly deals. */
static inline Deals hour_deals(const Hour *hour)
{
    return hour->fmm[0].slot->deals;
}

static inline Deals hour_day_ahead_deals(const Hour *hour)
{
    return hour->period->dam.outcome ? hour->dam.slot->deals : (Deals){0};
}

/* Returns the plain mean of a node's FMM or RTD prices over the hour. */
static inline double hour_mean_lmp(const Hour *hour, const PublishedInterval *results, int node)
{
    double sum = 0;
    for (int t = 0; t < hour->period->count; t++)
        sum += results[t].outcome->lmp[node];
    return sum / hour->period->count;
}

static inline double hour_mean_mw(const Hour *hour, const PublishedInterval *results, int resource)
{
    double sum = 0;
    for (int t = 0; t < hour->period->count; t++)
        sum += results[t].outcome->mw[resource];
    return sum / hour->period->count;
}

static inline double hour_meter(const Hour *hour, int t, int meter)
{
    return hour->period->readings[t].mw[meter];
}

/* day_ahead.c */
void day_ahead_settle(Hour *hour);
void day_ahead_clear_account(const Ledger *ledger, Postings *postings, double taken_back);

/* Posts MWh times price, of which `congestion` a MWh goes to the CRR account and the rest to the surplus. */
void day_ahead_post(Hour *hour, Line line, double congestion, const Formula *formula);

/* 11.21.1: returns what an upward price correction makes an export cost above its bid between two outputs, in
 * $/h. */
double day_ahead_export_make_whole(const PublishedInterval *market, int resource, double from_mw,
                                   double to_mw);

/* imbalance.c: an LMP with its congestion and loss parts, and the running totals of one five-minute
 * settlement interval. */
typedef struct {
    double lmp, congestion, loss;
} Price;

typedef struct {
    const Hour *hour;
    int t;
    Instant start;
    const Price *lap_prices; /* by area */
    double *demand_mwh, *deviation_mwh,
        *spare_mwh;     /* by party: measured demand, net negative deviation, and bids that were not taken */
    double *rights_mwh; /* by party: as WEIGHT_RIGHTS */
    double dollars, congestion, loss; /* of the energy lines so far */
    double excess, excess_mwh;        /* the excess cost of emergency dispatch */
    signed char *ramping; /* by resource: 1 or -1 if it has ramped at full rate since the hour began */
} SettlementInterval;

void imbalance_settle(Hour *hour);

static inline Price published_price(const PublishedInterval *market, int node)
{
    return (Price){market->outcome->lmp[node], outcome_congestion(market->outcome, node),
                   market->outcome->loss[node]};
}

/* Posts MWh times price, and counts it and its parts towards the offsets. */
void imbalance_post(SettlementInterval *interval, Line line, Price at, const Formula *formula);

/* demand.c (11.5.2.2): returns the hourly real-time price of an area's LAP. */
Price demand_hourly_price(const Hour *hour, int area);

/* exceptional.c: the payment for a resource's slices of one energy type. */
typedef struct {
    double dollars_an_hour, mw, premium_an_hour; /* in the energy line, and what of that is beyond the LMP */
    double excess_an_hour, excess_mw;            /* the excess cost payment, on a line of its own */
    const Record *order;
} Payment;

/* Adds a slice of ordered energy to `payment`. The part that the meter does not show goes to `undelivered`,
 * at the market's price alone. */
void exceptional_pay(const SettlementInterval *interval, const Movement *movement, Slice slice,
                     Payment *payment, Payment *undelivered);
void exceptional_post_excess(SettlementInterval *interval, int resource, const Payment *payment);
void exceptional_allocate(const SettlementInterval *interval);

/* rmr.c */
void rmr_settle(const SettlementInterval *interval, int resource);

/* bid_cost_recovery.c: real-time costs and revenues are gathered for an interval, in $/h, and then accrued to
 * the resource's account. */
typedef struct {
    double cost, revenue, min_load_revenue;
} Earnings;

void bid_cost_count_slice(const Hour *hour, const Movement *movement, Slice slice, Earnings *earnings);
void bid_cost_accrue_interval(const Hour *hour, int t, int resource, Earnings earnings);
void bid_cost_accrue_capacity(const Hour *hour, int resource, Pool pool, double cost, double revenue);

/* Returns the cost of a start in interval t, given how long the unit has been off. */
double bid_cost_of_start(const Hour *hour, int t, int resource);

/* uplift.c */
void uplift_settle(const Ledger *ledger, Postings *postings);
void uplift_pay_claims(const Ledger *ledger, const LookBack *look_back, Postings *postings);

/* deviation.c: returns the part of a unit's departure from its dispatch that lies within its regulation
 * award, and so was instructed (11.5.1.2). */
double deviation_regulated_mw(const Outcome *rtd, int resource, double metered_mw);

/* deviation.c: returns the bid price that counts for energy above or below the day-ahead schedule. */
double deviation_bid(const Hour *hour, int resource, double bid, double lmp, bool above_schedule);

/* capacity.c: the capacity that the ISO bought in the hour. obligations.c charges it to load. */
typedef struct {
    double dollars[SERVICE_COUNT], mwh[SERVICE_COUNT]; /* what was bought, less what was rescinded */
    double *provided_mwh[SERVICE_COUNT];               /* by party: self-provision */
    double ruc_dollars, ruc_mwh;
} Purchases;

/* 11.25.1: returns the price of flexible ramp. With a shadow price of $100, spin at $10 and energy at $40, it
 * is $70. */
double capacity_flexible_ramp_price(const Tariff *tariff, double shadow, double spin, double energy);

Purchases capacity_settle(const Hour *hour);
void obligations_settle(const Hour *hour, const Purchases *bought);
