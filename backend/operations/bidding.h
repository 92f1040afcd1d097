/* The rules for submitting bids: when each market is open (30.5.1), and what the operator's orders allow. */
#pragma once

#include "backend/operations/desk.h"

/* Returns the hours for which a market accepts bids now. The window may be empty. */
Window bidding_open_hours(const Desk *desk, BidMarket market, Instant now);

typedef struct {
    Arena *arena;
    Problems *problems; /* one for each bid that is not valid */
    Notes *notes;       /* on bids that are capped or extended */
} Findings;

/* Validates each bid, and gives it a window if it has none. Returns a change that holds the bids and any
 * generated steps. The caller applies the change only if no problems were found. */
Change bidding_submit(const Desk *desk, Submissions bids, Instant now, const Findings *findings);

/* Returns the name of the bid's resource, area or node. */
const char *bidding_owner(const Case *grid, const Submission *bid);
