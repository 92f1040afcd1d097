/* Suspect bids: those that the operator may have grounds to remove (7.7.15.2.1). `suspects` lists them. */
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

/* Adds the suspect bids of one market in some hours. Bids that are already removed are skipped. */
void suspects_in_hours(const Desk *desk, Arena *arena, BidMarket market, Window hours, Suspects *suspects);

/* Adds each bid that makes a market run fail. */
void suspects_of_faults(const Desk *desk, Arena *arena, Instant now, Suspects *suspects);

/* Adds the self-schedules that could each be met alone, but that RTD's last result had to cut because
 * together they exceed what the load or the network can take. */
void suspects_cut_together(const Desk *desk, Arena *arena, const Outcome *last, Instant now,
                           Suspects *suspects);
