/* What a market publishes for one interval. Every figure is a whole number of ten-thousandths, so that it is
 * stored exactly and the parts of a price add up. */
#pragma once

#include <math.h>

#include "backend/solver/dispatch.h"

#define UNITS_PER_ONE 1e4

/* The values are stored. */
typedef enum {
    BASIS_CLEARED,
    BASIS_ADVISORY, /* the run failed, and the last run's advisory result stands */
    BASIS_CARRIED,  /* the run failed, and the interval before stands */
    BASIS_NONE,     /* there is nothing to stand: the first run failed, or the day-ahead market was aborted */
    BASIS_CONTINGENCY, /* these three are the operator's dispatch (34.5.2, 34.5.3) */
    BASIS_DISTURBANCE,
    BASIS_MANUAL,
    BASIS_SUSPENDED, /* these two have administrative prices */
    BASIS_HELD,      /* communications are out, and the last schedules stand */
    BASIS_COUNT
} Basis;

static inline bool basis_is_fallback(Basis basis)
{
    return basis >= BASIS_ADVISORY && basis <= BASIS_NONE;
}

/* The values are stored. */
typedef enum {
    UNIT_ON,
    UNIT_OFF,
    UNIT_RUC,    /* off in the IFM, and committed by RUC */
    UNIT_UNKNOWN /* before a first run, which may choose */
} UnitStatus;

/* What a resource carries out of an interval. All is zero for one that is always on and has no limits. */
typedef struct {
    Instant since;               /* when it last started or stopped; 0 for long ago */
    double stored_mwh, used_mwh; /* used is of its daily limit */
    double block_mw;             /* what HASP scheduled, which a later run may have cut */
    int starts;                  /* on this trading day */
    Instant configured;          /* when it came into its configuration */
    unsigned char configuration; /* of a multi-stage generator that is on, from 1 */
    signed char heading;         /* 1 or -1 while it crosses a forbidden region */
    unsigned char status;        /* a UnitStatus */
} UnitState;

/* A region's own requirement for a service, and how it fared with those that can stand in for it. */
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

/* What cleared of the virtual bid with this number. Demand is below zero. */
typedef struct {
    int deal;
    double mw;
} VirtualAward;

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
    double cut_mw;      /* of resources' self-schedules */
    double bid_cap;     /* the soft or the hard one; 0 in a result from before it was kept */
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

/* What is supplied beyond demand. A remainder below a kilowatt is rounding. */
static inline double outcome_loss_mw(const Outcome *outcome)
{
    double mw = outcome->supply_mw + outcome->shortage_mw - outcome->surplus_mw - outcome->load_mw -
                outcome->adjustment_mw;
    return fabs(mw) < 1e-3 ? 0 : published(mw);
}

/* The ASMP (27.1.2.1): the sum of the shadow prices of all that an award in this area would count towards. */
double outcome_service_price(const Outcome *outcome, const Case *grid, int area, Service service);

/* What a scheduling limit takes off the LMP at a bus, or 0. */
double outcome_tie_price(const Outcome *outcome, int bus);

/* The resource's award, or one of nothing. */
RucAward outcome_ruc_award(const Outcome *outcome, int resource);

static inline Guess outcome_guess(const Outcome *outcome, const Case *grid)
{
    return outcome
               ? (Guess){outcome->mw, outcome->lmp + grid->areas.count, outcome->constraints, outcome->awards}
               : (Guess){0};
}

int outcome_relaxed_count(const Outcome *outcome);

/* With every figure zero. */
Outcome outcome_new(Arena *arena, const Case *grid, Instant start);
Outcome outcome_copy(Arena *arena, const Case *grid, const Outcome *outcome);

/* Sets the node prices. A LAP's is the load-weighted mean of its buses' (27.2.2). */
void outcome_set_prices(Outcome *outcome, const Case *grid, const DispatchResult *result,
                        const double *demand_mw);
