/* Bids that the operator may have ground to remove (7.7.15.2.1). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

typedef struct {
    int resource;
    BidMarket market;
    Product product;
    Ground ground;
    Window window;
    const char *evidence;
} Suspect;

typedef LIST(Suspect) Suspects;

/* Adds those among one market's bids for some hours. Bids that have been removed are passed over. */
void suspects_in_hours(const Desk *desk, Arena *arena, BidMarket market, Window hours, Suspects *suspects);

/* Adds the bids that runs fail on. */
void suspects_of_faults(const Desk *desk, Arena *arena, Instant now, Suspects *suspects);

/* Adds the self-schedules that could each be met, but that RTD's last result had to cut for want of room
 * together. */
void suspects_cut_together(const Desk *desk, Arena *arena, const Outcome *last, Instant now,
                           Suspects *suspects);
