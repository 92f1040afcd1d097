/* What the files of this folder share. Each holds one family of charges. */
#pragma once

#include "backend/market/horizon.h"
#include "backend/settlement/settle.h"

/* Of an hour, five minutes. */
#define INTERVAL_HOURS (1.0 / HOUR_INTERVALS)

/* stage.c: a published interval with its corrected prices, and the bids and orders that its run had. */
typedef struct {
    const Case *grid;
    const Desk *desk;
    const Outcome *outcome, *uncorrected;
    const Horizon *horizon;
    const Slot *slot;
    Quality quality;
} Stage;

/* A market that did not run has an outcome of zeros. */
Stage stage_new(Arena *arena, const Terms *terms, Market market, Instant start, Result result,
                const Outcome *dam);

static inline int stage_node(const Stage *stage, int resource)
{
    return stage->grid->areas.count + stage->grid->resources.items[resource].bus;
}

static inline double stage_lmp(const Stage *stage, int resource)
{
    return stage->outcome->lmp[stage_node(stage, resource)];
}

/* The step of its energy bid, as capped and mitigated, that holds an output; or NULL. */
const BidStep *stage_step(const Stage *stage, int resource, double mw);

/* The record of this kind that holds a resource the furthest up, or with a negative `direction` down; or
 * NULL. */
const Record *stage_order(const Stage *stage, RecordKind kind, int resource, int direction);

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
    const Stage *stage;
    int resource;
    double from_mw, to_mw;
    bool scheduled;       /* it has a day-ahead schedule */
    const Stage *earlier; /* the hour before's last, while it has ramped flat out ever since; or the next
                             hour's first, if it does so until then; else NULL */
} Movement;

/* The slice of a movement that begins at `low_mw`. */
Slice slice_at(const Movement *movement, double low_mw);

/* recovery.c: a resource's bid costs less its revenues (11.8). */
typedef enum { POOL_IFM, POOL_RUC, POOL_RTM, POOL_COUNT } Pool;

typedef struct {
    double shortfall[POOL_COUNT][MOST_HOURS];
    double start_cost[POOL_COUNT], min_load_cost[POOL_COUNT], bid_cost[POOL_COUNT], revenue[POOL_COUNT];
    struct {
        double cost;
        Pool pool;
        int hour;
    } start;         /* of its present run */
    Instant claimed; /* the start of the last IFM commitment period that has been paid for one */
} Account;

/* By party, in MWh: what the hour's costs are shared by. */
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

/* 11.2.4.6: what a limit that a holder's virtual awards moved was worth to its CRRs a day ahead, beyond real
 * time. */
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
    unsigned char *deviations; /* by resource, in the hour before */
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
    Book *book;
    const Case *grid;
    const Period *period;
    Instant start;
    int index;     /* within the day */
    double length; /* in hours, of the part that is settled */
    Stage after;   /* the next hour's bids, once this one is whole and if it has a standard ramp */
    Stage dam, before, fmm[HOUR_INTERVALS], rtd[HOUR_INTERVALS];
    double rent, surplus; /* what the day-ahead lines so far have brought in: by congestion, and otherwise */
    bool *persistent;     /* by resource: 11.17's second rule applies */
} Hour;

static inline Instant hour_interval(const Hour *hour, int t)
{
    return hour->period->start + 5 * MINUTE * t;
}

/* The hours that are settled of the FMM interval that begins at `t`; 0 if none begins there. */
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

/* Those that hold for the whole hour. */
static inline Deals hour_deals(const Hour *hour)
{
    return hour->fmm[0].slot->deals;
}

static inline Deals hour_day_ahead_deals(const Hour *hour)
{
    return hour->period->dam.outcome ? hour->dam.slot->deals : (Deals){0};
}

/* The plain mean of a node's FMM or RTD prices. */
static inline double hour_mean_lmp(const Hour *hour, const Stage *stages, int node)
{
    double sum = 0;
    for (int t = 0; t < hour->period->count; t++)
        sum += stages[t].outcome->lmp[node];
    return sum / hour->period->count;
}

static inline double hour_mean_mw(const Hour *hour, const Stage *stages, int resource)
{
    double sum = 0;
    for (int t = 0; t < hour->period->count; t++)
        sum += stages[t].outcome->mw[resource];
    return sum / hour->period->count;
}

static inline double hour_meter(const Hour *hour, int t, int meter)
{
    return hour->period->readings[t].mw[meter];
}

/* day_ahead.c */
void day_ahead_settle(Hour *hour);
void day_ahead_clear_account(const Ledger *ledger, Book *book, double taken_back);

/* Posts MWh times price, of which `congestion` a MWh goes to the CRR account and the rest to the surplus. */
void day_ahead_post(Hour *hour, Line line, double congestion, const Formula *formula);

/* 11.21.1: what a correction upward has made an export between two outputs cost above its bid, in $/h. */
double day_ahead_export_make_whole(const Stage *stage, int resource, double from_mw, double to_mw);

/* imbalance.c: one five-minute interval. */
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
    double excess, excess_mwh;        /* of emergency dispatch */
    signed char *ramping; /* by resource: the way that it has gone flat out since the hour began */
} Tick;

void imbalance_settle(Hour *hour);

static inline Price stage_price(const Stage *stage, int node)
{
    return (Price){stage->outcome->lmp[node], outcome_congestion(stage->outcome, node),
                   stage->outcome->loss[node]};
}

/* Posts MWh times price, and counts it and its parts towards the offsets. */
void imbalance_post(Tick *tick, Line line, Price at, const Formula *formula);

/* demand.c: 11.5.2.2. */
Price demand_hourly_price(const Hour *hour, int area);

/* exceptional.c: what the slices of one type come to. */
typedef struct {
    double dollars_an_hour, mw, premium_an_hour; /* in the energy line, and what of that is beyond the LMP */
    double excess_an_hour, excess_mw;            /* paid apart */
    const Record *order;
} Payment;

/* What the meter does not bear out is settled at the market's price alone. */
void exceptional_pay(const Tick *tick, const Movement *movement, Slice slice, Payment *payment,
                     Payment *undelivered);
void exceptional_post_excess(Tick *tick, int resource, const Payment *payment);
void exceptional_allocate(const Tick *tick);

/* rmr.c */
void rmr_settle(const Tick *tick, int resource);

/* recovery.c. Real-time costs and revenues are gathered for an interval, in $/h, and then booked. */
typedef struct {
    double cost, revenue, min_load_revenue;
} Earnings;

void bid_cost_count_slice(const Hour *hour, const Movement *movement, Slice slice, Earnings *earnings);
void bid_cost_book_interval(const Hour *hour, int t, int resource, Earnings earnings);
void bid_cost_book_capacity(const Hour *hour, int resource, Pool pool, double cost, double revenue);

/* Of a start in this interval, by its time off. */
double bid_cost_of_start(const Hour *hour, int t, int resource);

/* uplift.c */
void uplift_settle(const Ledger *ledger, Book *book);
void uplift_pay_claims(const Ledger *ledger, const Past *past, Book *book);

/* deviation.c: how much of a unit's departure from its dispatch lies within its regulation award, and so was
 * instructed (11.5.1.2). */
double deviation_regulated_mw(const Outcome *rtd, int resource, double metered_mw);

/* deviation.c: the bid that counts for energy above or below the day-ahead schedule. */
double deviation_bid(const Hour *hour, int resource, double bid, double lmp, bool above_schedule);

/* capacity.c, and the charges to load in obligations.c. Each is of the hour as a whole. */
typedef struct {
    double dollars[SERVICE_COUNT], mwh[SERVICE_COUNT]; /* what was bought, less what was rescinded */
    double *provided_mwh[SERVICE_COUNT];               /* by party: self-provision */
    double ruc_dollars, ruc_mwh;
} Purchases;

/* 11.25.1. With a shadow price of $100, spin at $10 and energy at $40, it is $70. */
double capacity_flexible_ramp_price(const Tariff *tariff, double shadow, double spin, double energy);

Purchases capacity_settle(const Hour *hour);
void obligations_settle(const Hour *hour, const Purchases *bought);
