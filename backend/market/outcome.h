/* What a market publishes for one interval. Every figure is a whole number of ten-thousandths, so that it is
 * stored exactly and the parts of a price add up. */
#pragma once

#include <math.h>

#include "backend/solver/dispatch.h"

#define UNITS_PER_ONE 1e4

/* Where an interval's result came from. The values are stored. */
typedef enum {
    BASIS_CLEARED,
    BASIS_ADVISORY,    /* the run failed, and the last run's advisory result stands */
    BASIS_CARRIED,     /* the run failed, and the interval before is repeated */
    BASIS_NONE,        /* no result: the first run failed, or the day-ahead market was aborted */
    BASIS_CONTINGENCY, /* these three are the operator's dispatch (34.5.2, 34.5.3) */
    BASIS_DISTURBANCE,
    BASIS_MANUAL,
    BASIS_SUSPENDED, /* these two have administrative prices */
    BASIS_HELD,      /* communications are out, and the last schedules stand */
    BASIS_COUNT
} Basis;

/* Whether an earlier result, or none, stands in for that of a run. A disruption replaces such a basis with
 * its own, so results_run_failed is the way to learn whether a published run failed. */
static inline bool basis_is_fallback(Basis basis)
{
    return basis == BASIS_ADVISORY || basis == BASIS_CARRIED || basis == BASIS_NONE;
}

/* Whether the operator dispatched the interval in merit order, with no network model (34.5.3). */
static inline bool basis_is_merit_order(Basis basis)
{
    return basis == BASIS_DISTURBANCE || basis == BASIS_MANUAL;
}

/* Whether the interval has administrative prices (7.7.1). */
static inline bool basis_is_administrative(Basis basis)
{
    return basis == BASIS_SUSPENDED || basis == BASIS_HELD;
}

/* Whether a unit is committed. The values are stored. */
typedef enum {
    UNIT_ON,
    UNIT_OFF,
    UNIT_RUC,    /* off in the IFM, and committed by RUC */
    UNIT_UNKNOWN /* before a first run, which may choose */
} UnitStatus;

/* What a resource carries out of an interval. All is zero for one that is always on and has no limits. */
typedef struct {
    Instant since;               /* when it last started or stopped; 0 for long ago */
    double stored_mwh, used_mwh; /* used_mwh counts against its daily limit */
    double block_mw;             /* what HASP scheduled, which a later run may have cut */
    int starts;                  /* on this trading day */
    Instant configured;          /* when it came into its configuration */
    unsigned char configuration; /* of a multi-stage generator that is on, from 1 */
    signed char heading;         /* 1 or -1 while it crosses a forbidden region */
    unsigned char status;        /* a UnitStatus */
} UnitState;

/* A region's own requirement for a service, with the shortfall and the shadow price once substitute services
 * are counted. */
typedef struct {
    int region;
    Service service;
    double required_mw, short_mw, shadow_price;
} Procurement;

/* Capacity above the day-ahead schedule (31.5.5). */
typedef struct {
    int resource;
    double mw, price;
} RucAward;

/* A bid that counts as no higher than `price` (31.2.3). */
typedef struct {
    int resource;
    double price;
} Mitigation;

typedef LIST(Mitigation) Mitigations;

/* The MW that cleared of the virtual bid whose deal id is `deal`. Demand is negative. */
typedef struct {
    int deal;
    double mw;
} VirtualAward;

/* Load that is shed at one bus, to relieve a line. */
typedef struct {
    int bus;
    double mw, of_mw; /* what is out, and the bus's whole load with that */
} BusCut;

typedef LIST(BusCut) BusCuts;

typedef struct {
    Instant start;
    Basis basis;
    double load_mw, shed_mw, adjustment_mw; /* as in Demand */
    double supply_mw, shortage_mw, surplus_mw;
    double reserve_mw, required_mw;
    double system_price;         /* the load-weighted LMP of all buses */
    double *lmp, *energy, *loss; /* by node; congestion is the rest */
    double *mw;                  /* by resource */
    double *loss_base_mw; /* by resource: where a binding interval's run took its loss factors; else NULL */
    Constraints constraints;

    double headroom_mw; /* what the units that are on could add in ten minutes */
    double cut_mw;      /* the MW that were cut from resources' self-schedules */
    double bid_cap;     /* the soft or the hard cap; 0 in a result stored without it */
    double ruc_target_mw, ruc_short_mw;
    double *area_mw;   /* the demand that cleared */
    UnitState *states; /* by resource */
    Awards awards;
    LIST(Procurement) procurements;
    LIST(RucAward) ruc_awards; /* in the order of the resources */
    Mitigations mitigations;
    LIST(VirtualAward) virtuals;
    TiePrices ties;
    double *multipliers; /* by resource: the generation meter multipliers of the zonal market; else NULL */
    BusCuts bus_cuts;    /* as in Demand */
} Outcome;

/* Consecutive intervals: those that bind, then advisory ones. */
typedef LIST(Outcome) Run;

static inline double published(double value)
{
    /* Adding and taking away this much rounds to a whole number, far sooner than a call of round(). */
    const double shift = 0x1.8p52;
    return (value * UNITS_PER_ONE + shift - shift) / UNITS_PER_ONE;
}

static inline double outcome_congestion(const Outcome *outcome, int node)
{
    return published(outcome->lmp[node] - outcome->energy[node] - outcome->loss[node]);
}

/* Returns the losses, which are the supply beyond demand. A remainder below a kilowatt is rounding. */
static inline double outcome_loss_mw(const Outcome *outcome)
{
    double mw = outcome->supply_mw + outcome->shortage_mw - outcome->surplus_mw - outcome->load_mw -
                outcome->adjustment_mw;
    return fabs(mw) < 1e-3 ? 0 : published(mw);
}

/* Returns the ancillary service marginal price (27.1.2.1): the sum of the shadow prices of every requirement
 * that an award in this area counts towards. */
double outcome_service_price(const Outcome *outcome, const Case *grid, int area, Service service);

/* Returns what a scheduling limit takes off the LMP at a bus, or 0. */
double outcome_tie_price(const Outcome *outcome, int bus);

/* Returns a resource's RUC award, which is of 0 MW if it has none. */
RucAward outcome_ruc_award(const Outcome *outcome, int resource);

static inline Guess outcome_guess(const Outcome *outcome, const Case *grid)
{
    return outcome
               ? (Guess){outcome->mw, outcome->lmp + grid->areas.count, outcome->constraints, outcome->awards}
               : (Guess){0};
}

int outcome_relaxed_count(const Outcome *outcome);

/* Returns an outcome with every figure zero. */
Outcome outcome_new(Arena *arena, const Case *grid, Instant start);
Outcome outcome_copy(Arena *arena, const Case *grid, const Outcome *outcome);

/* Sets the node prices. A LAP's is the load-weighted mean of its buses' (27.2.2). */
void outcome_set_prices(Outcome *outcome, const Case *grid, const DispatchResult *result,
                        const double *demand_mw);
