/* What the files that check a deal share. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    const Case *grid;
    Deals standing; /* at its start */
    const Deal *deal;
    const Resource *resource; /* that its meter is, or NULL */
    Error *error;
} Check;

static inline const char *sc_name(const Case *grid, int sc)
{
    return grid->sc_names.list.items[sc];
}

/* zonal_rules.c */
bool zonal_check_schedule(Check check);
bool zonal_check_auction(Check check);
bool zonal_check_auction_bid(Check check);
