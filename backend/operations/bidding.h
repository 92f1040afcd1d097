/* Taking bids in: when each market is open (30.5.1), and what the desk's own orders allow. */
#pragma once

#include "backend/operations/desk.h"

/* The hours that a market takes bids for now. It may be empty. */
Window bidding_open_hours(const Desk *desk, BidMarket market, Instant now);

typedef struct {
    Arena *arena;
    Problems *problems; /* one for each bid that is not valid */
    Notes *notes;       /* on bids that will count otherwise than they were made */
} Findings;

/* Gives each bid its window, if it has none, and validates it. The change has them all, with any that had to
 * be generated, and is to be made only if there are no problems. */
Change bidding_submit(const Desk *desk, Submissions bids, Instant now, const Findings *findings);

/* The name of its resource, area or node. */
const char *bidding_owner(const Case *grid, const Submission *bid);
