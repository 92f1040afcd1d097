/* The equations of one power flow, in per unit, and the steps of solving them. Only backend/powerflow/ uses
 * this. */
#pragma once

#include <complex.h>

#include "backend/powerflow/jacobian.h"
#include "backend/powerflow/power_flow.h"

/* What is known at one bus. */
typedef struct {
    int island;
    bool is_live, angle_is_fixed;
    double setpoint;     /* 0 if nothing holds its voltage */
    double min_q, max_q; /* of the units that hold it */
    MvarState mvar_state;
    double complex injection; /* from units less constant load, without the Mvar that hold the voltage */
    double complex current_load;
    double share;     /* of its island's balance; the shares of an island add up to 1, or are all 0 */
    double tolerance; /* the mismatch that counts as none */
} Node;

typedef struct {
    int reference; /* -1 if the island is dark */
    bool shares_balance;
    double balance; /* what the units that share it give beyond their schedules */
} Island;

typedef struct {
    double *pu, *radians; /* by bus */
} Voltages;

typedef struct {
    Arena *scratch;
    const AcModel *model;
    const Jacobian *jacobian;
    int bus_count;
    double complex *admittance; /* by entry of the pattern */
    Node *nodes;
    LIST(Island) islands;
    Voltages voltages;
    int iterations;

    /* equations_evaluate works these out from the voltages, by bus. */
    double complex *phasor;
    double complex *outflow;  /* the power into the branches and the shunt */
    double complex *mismatch; /* what must still be supplied; 0 for a quantity that is free */
} Equations;

static inline bool node_holds_voltage(const Node *node)
{
    return node->setpoint > 0 && node->mvar_state == MVAR_FREE;
}

/* The four admittances that give the current into each end of a branch from the voltage at each end. */
typedef struct {
    double complex from_from, from_to, to_from, to_to;
} TwoPort;

/* equations.c */
TwoPort equations_two_port(const AcBranch *branch);
Equations equations_new(Arena *scratch, const Jacobian *jacobian, const AcModel *model, bool shares_balance);
Voltages equations_copy_voltages(const Equations *equations);
void equations_set_voltages(Equations *equations, Voltages voltages);

/* Works out the flows and mismatches, and returns the sum of the squares of the mismatches. */
double equations_evaluate(Equations *equations);

/* Returns what the units at a bus give beyond its `injection`, as last evaluated. */
double complex equations_extra(const Equations *equations, int bus);

/* islands.c: finds the islands and their reference buses, and shares out each balance. */
void islands_find(Equations *equations, bool shares_balance);

/* start.c: these set the voltages to start from. The first takes an earlier solution, or with NULL the
 * model's stored voltages, and returns false if a live bus has none. The second needs neither. */
bool start_from_known(Equations *equations, const AcSolution *earlier);
void start_from_dc(Equations *equations);

/* newton.c: iterates from the present voltages, and returns whether they converged. If the damped method does
 * not converge, it leaves the voltages of the least mismatch that it found. */
typedef enum { NEWTON_PLAIN, NEWTON_DAMPED } NewtonMethod;
bool newton_solve(Equations *equations, NewtonMethod method);

/* mvar_limits.c: from a solution, finds one in which the units are within their Mvar limits. */
bool mvar_limits_enforce(Equations *equations);

/* Whether the units at a bus may let go of its voltage. */
static inline bool equations_limit_mvar_at(const Equations *equations, int bus)
{
    const Node *node = &equations->nodes[bus];
    return node->setpoint > 0 &&
           (!node->angle_is_fixed || equations->islands.items[node->island].shares_balance);
}

/* solution.c: returns the voltages, flows and outputs of equations that are solved. */
AcSolution solution_of(Arena *arena, const Equations *equations);
