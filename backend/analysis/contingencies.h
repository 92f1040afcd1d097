/* Contingency analysis on the DC model: what the loss of any one branch, any one running unit or any listed
 * contingency would do to a state of the grid. It is a pure function of that state.
 *
 * A violation is a branch beyond its emergency limit, or load that is cut off (see separation.h). A path has
 * no emergency limit, so it is not watched. A branch that is beyond its emergency limit already is listed
 * only for a contingency that adds WORSENED_PERCENT of that limit to its flow.
 *
 * The cost is at most one sparse solve for each contingency, and the network is never factored again. */
#pragma once

#include <stdatomic.h>

#include "backend/analysis/separation.h"
#include "backend/grid/contingency.h"

#define WORSENED_PERCENT 5.0

typedef enum { VIOLATION_OVERLOAD, VIOLATION_ISLAND } ViolationKind;
extern const Choice violation_kinds[];

typedef struct {
    int branch;
    double before_mw, flow_mw; /* in the branch's own direction */
    double limit_mw;           /* its emergency limit */
} Overload;

typedef struct {
    int contingency; /* its number, as in grid/contingency.h */
    bool splits;     /* the contingency splits the network, so the markets cannot enforce it */
    ViolationKind kind;
    /* One scale ranks both kinds. An overload scores its points of percent above 100. Stranded load scores
     * 100 points for each 1% of the system's load, so that 1% ranks with a branch at 200%. */
    double severity;
    union {
        Overload overload;
        Pocket island;
    };
} Violation;

typedef struct {
    LIST(Violation) violations; /* the worst first */
    int studied;                /* how many contingencies there were */
    /* The contingencies after which the reactances that are left cancel out, so that no flows can be found.
     */
    LIST(int) undetermined;
} ContingencyAnalysis;

/* Analyses every contingency. It solves with the state's network, which no other thread may use meanwhile.
 * Another thread can set `cancelled`, if it is not NULL, to end the work early with a result that is partial.
 */
ContingencyAnalysis contingencies_analyse(Arena *arena, const GridState *state, const atomic_bool *cancelled);

/* Analyses the contingencies that `is_chosen` marks by their numbers, or all if it is NULL. */
ContingencyAnalysis contingencies_analyse_some(Arena *arena, const GridState *state, const bool *is_chosen);

/* Returns the flow as a percentage of the emergency limit. A limit of less than 1 MW counts as 1 MW. */
static inline double overload_percent(const Overload *overload)
{
    return 100 * fabs(overload->flow_mw) / fmax(overload->limit_mw, 1);
}

/* Returns the name of the branch that is overloaded, or of the bus that names the pocket. */
const char *violation_element(const Case *grid, const Violation *violation);

/* Returns "MIDLAND-PASS_3 at 104%" or "NAVY is cut off, 810 MW". */
const char *violation_text(Arena *arena, const Case *grid, const Violation *violation);
