/* The AC power flow, by Newton's method in polar form. docs/power-flow.md gives the equations.
 *
 * Opening a PowerFlow analyses the pattern of a network once. Each solve may then have other loads, outputs,
 * set-points, shunts and taps, and other branches and units in service. A solve is a pure function of its
 * arguments: what was solved before changes not even its last bit. One thread at a time may use a PowerFlow.
 */
#pragma once

#include "backend/grid/ac_model.h"

typedef struct PowerFlow PowerFlow;

typedef enum { MVAR_FREE, MVAR_AT_MIN, MVAR_AT_MAX } MvarState;

/* An island is live if it has a reference bus, or a unit that is on, can produce and holds a voltage. */
typedef struct {
    int reference; /* the bus that its angles are measured from, or -1 if the island is dark */
    int bus_count;
    double balance_mw;  /* what its units give beyond their `mw` */
    double unserved_mw; /* the load of a dark island */
} AcIsland;

/* The power that enters a branch at each end. */
typedef struct {
    double from_mw, from_mvar, to_mw, to_mvar;
} AcFlow;

typedef struct {
    double *pu, *degrees;  /* by bus; both are 0 in a dark island */
    MvarState *mvar_state; /* by bus: whether its units have let go of their set-point */
    int *island_of;        /* by bus */
    LIST(AcIsland) islands;
    AcFlow *flows;               /* by branch */
    double *unit_mw, *unit_mvar; /* by unit */
    double loss_mw;              /* in the branches */
    int iterations;              /* of all attempts */
} AcSolution;

typedef struct {
    /* Units that reach a Mvar limit stay at it, and the voltage of their bus moves. A reference bus that
     * takes the balance alone has no limits. */
    bool mvar_limits;
    /* The units of an island take its balance by their `share`. Otherwise its reference bus takes it all. */
    bool shares_balance;
    /* An earlier solution of the network to start from. With NULL the start is the model's stored voltages.
     */
    const AcSolution *start;
} AcOptions;

/* Every model that is solved later must have this one's buses, and branches with the same ends. */
PowerFlow *power_flow_open(Arena *arena, const AcModel *model);
void power_flow_close(PowerFlow *flow);

/* Solves the model. If there is no solution, the error says where the network is weakest, and `solution` is
 * left as it was. `solution` may be the start. */
bool power_flow_solve(PowerFlow *flow, Arena *arena, const AcModel *model, AcOptions options,
                      AcSolution *solution, Error *error);
