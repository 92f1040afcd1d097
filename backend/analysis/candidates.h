/* Ranks the units that an exceptional dispatch could use, as 34.11 asks: those with bids first, then by the
 * cost of a MW of relief. Units with only a slight effect come last. */
#pragma once

#include "backend/analysis/solved_interval.h"

enum { NO_LIMIT = -1 };

typedef struct {
    int limit;     /* or NO_LIMIT for the system's balance */
    int direction; /* of the flow that is too large; or 1 for a shortage and -1 for a surplus */
    double mw;     /* the relief wanted; INFINITY for all that each can give */
    Instant now;
    bool for_reserve; /* only capacity that the market does not yet have can help */
    /* By bus: what one more MW there adds to the flow, or to the load that would be stranded. With NULL they
     * are the limit's own shift factors. */
    const double *factors;
} Need;

typedef enum { SOURCE_BID, SOURCE_NO_BID, SOURCE_CONDITION_2 } CandidateSource;
extern const Choice candidate_sources[];

typedef struct {
    int resource;
    CandidateSource source;
    double from_mw, to_mw;
    double effectiveness; /* MW of relief for each MW moved */
    double price;         /* its mean bid for the move; NAN if it has none and no default energy bid */
    double cost;    /* $/MWh of relief, with the energy that it displaces and a start spread over two hours */
    double minutes; /* until the unit reaches to_mw */
    bool starts;
} Candidate;

typedef LIST(Candidate) Candidates;

/* Returns the candidates for a need, the best first. The units nearest the margin make up for a move, so its
 * effect on a flow is measured against them. */
Candidates candidates_rank(const SolvedInterval *solved, Need need);
