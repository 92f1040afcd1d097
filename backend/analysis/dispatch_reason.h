/* Explains why a resource is at its dispatch, in one word and in a clause. */
#pragma once

#include "backend/analysis/solved_interval.h"

typedef enum {
    WHY_MARGINAL,
    WHY_BID, /* it is between two steps, or at the top of its bid */
    WHY_SELF_SCHEDULE,
    WHY_DEAL,
    WHY_CONFIGURATION,
    WHY_MINIMUM,
    WHY_MAXIMUM,
    WHY_AVAILABILITY,
    WHY_DERATE,
    WHY_RAMP,
    WHY_LOOK_AHEAD,
    WHY_CONTINGENCY,
    WHY_RESERVE,
    WHY_ENERGY,
    WHY_FORBIDDEN,
    WHY_BLOCK,
    WHY_INSTRUCTION,
    WHY_NO_BID,
    WHY_OFF,
    WHY_OUT,
    WHY_HELD,
    WHY_OPERATOR,
    WHY_FALLBACK
} Why;
extern const Choice whys[];

typedef struct {
    Why why;
    const char *clause; /* follows "... because " */
} DispatchReason;

DispatchReason dispatch_reason(const SolvedInterval *solved, int resource);
