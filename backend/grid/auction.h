/* The auction of firm transmission rights (zonal 36.4.2). The price rises by rounds until no more are asked
 * for than are offered. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    int rounds; /* that have bids */
    bool is_closed;
    double price; /* for a MW-year: what is paid, or while it is open the next round's */
    double *mw;   /* by coordinator */
    double sold_mw;
} AuctionResult;

/* What a coordinator asks for in a round, or with NO_ONE all of them. */
double auction_demand_mw(Deals deals, const FtrAuction *auction, int round, int sc);

/* Of 100 rights, two bidders ask for 70 and 50 and then for 50 and 30. They get 60 and 40. */
AuctionResult auction_result(Arena *arena, const Case *grid, Deals deals, const FtrAuction *auction);
