/* The DC network of one topology, factored once. One thread at a time may solve with it.
 *
 * In each island one bus is the reference: it takes up whatever the injections leave unbalanced. */
#pragma once

#include "backend/grid/block_solver.h"
#include "backend/grid/case.h"

enum { KEPT_LIMITS = 256 };

/* The cache in which ptdf.c keeps the PTDFs of the limits that were last asked for. */
typedef struct {
    Arena arena;
    int limits[KEPT_LIMITS], next;
    double *by_bus[KEPT_LIMITS];
} KeptFactors;

typedef struct {
    const Case *grid;
    int island_count;
    int *island_of;   /* by bus */
    int *island_size; /* by island, in buses */
    bool *supplied;   /* by island: it has a resource that can produce */
    bool *loaded;     /* by island: it has load */
    int *priced_as;   /* by bus: itself; in a dead island the nearest supplied bus, or -1 if none is joined */
    double *shifter_mw; /* by branch: the flow that phase shifters drive with no injections */
    /* By contingency, lost branch and branch: the share of the lost one's flow that it gains. NULL for a
     * contingency that would split the network; it is not enforced. */
    double ***lodf;
    struct Factors *factors;
    KeptFactors *kept;
} Network;

/* Factors a case's network. Fails if the reactances leave the flows undetermined. */
bool network_open(Network *network, Arena *arena, const Case *grid, Error *error);

/* Whether a resource is cut off from all load, so that it is of no use as reserve or in a merit order. */
static inline bool network_strands(const Network *network, int resource)
{
    return network->island_count > 1 &&
           !network->loaded[network->island_of[network->grid->resources.items[resource].bus]];
}

/* Adds notes about islands, and about contingencies that are not enforced. */
void network_note(const Network *network, Notes *notes);
void network_close(Network *network);

/* Returns a solver for many power flows, with a copy of the factors. It turns the injection at each bus into
 * its angle. A branch's flow in MW is then the difference of the angles at its ends, divided by its
 * reactance. */
BlockSolver *network_block_solver(const Network *network, Arena *arena);

/* Sets the flow on each branch that the injections at the buses cause. The caller adds `shifter_mw`. */
void network_flows(const Network *network, const double *injection_mw, double *flow_mw);

/* A power flow in which each island's load takes up whatever the injections leave unbalanced. */
typedef struct {
    const double *injection_mw, *share; /* by bus; the share is of its island's load */
    double *excess_mw;                  /* out, by island: what is left over */
    double *flow_mw;                    /* out, by branch */
} LoadFlow;

/* Solves several power flows together. That is faster than solving each alone, and gives the same figures. */
void network_flows_to_load(const Network *network, const LoadFlow *load_flows, int count);

/* Adds the sum of r * flow^2 to each island's figure. */
void network_add_losses(const Network *network, const double *flow_mw, double *by_island);

/* Sets, for each bus, what one more MW there adds to a weighted sum of flows. With one term of weight 1 the
 * results are that branch's PTDFs. With shadow prices as weights they are the cost of congestion. */
void network_sensitivity(const Network *network, const FlowTerm *terms, int count, double *by_bus);
