/* The auction of firm transmission rights (zonal 36.4.2). The price rises from round to round until the
 * bidders ask for no more rights than are offered. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    int rounds; /* the number of rounds that have bids */
    bool is_closed;
    double price; /* in $ for a MW-year: the final price, or while open the next round's */
    double *mw;   /* the rights won, by coordinator */
    double sold_mw;
} AuctionResult;

/* Returns the MW that a coordinator asks for in a round, or with NO_ONE the total of all coordinators. */
double auction_demand_mw(Deals deals, const FtrAuction *auction, int round, int sc);

/* Returns how an auction stands. If 100 rights are offered, and two bidders ask for 70 and 50 and then for 50
 * and 30, they get 60 and 40. */
AuctionResult auction_result(Arena *arena, const Case *grid, Deals deals, const FtrAuction *auction);
