/* The rules that belong to one kind of deal. deal_kinds.c names them, and deal_check in deal_rules.h calls
 * them. Each returns false, with the cause and its tariff section, if the deal breaks a rule. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    const Case *grid;
    Deals in_force; /* the earlier deals that apply when this one starts */
    const Deal *deal;
    const Resource *resource; /* the first resource that the deal names; NULL for an area or for none */
    Error *error;
} DealCheck;

static inline const char *sc_name(const Case *grid, int sc)
{
    return grid->sc_names.list.items[sc];
}

/* nodal_rules.c */
bool deal_check_virtual(DealCheck check);
bool deal_check_right(DealCheck check);
bool deal_check_crr(DealCheck check);
bool deal_check_trade(DealCheck check);
bool deal_check_tag(DealCheck check);
bool deal_check_margin(DealCheck check);
bool deal_check_election(DealCheck check);
bool deal_check_mileage(DealCheck check);
bool deal_check_rerate(DealCheck check);
bool deal_check_claim(DealCheck check);
bool deal_check_requirement(DealCheck check);
bool deal_check_intertie(DealCheck check);
bool deal_check_call(DealCheck check);
bool deal_check_response(DealCheck check);
bool deal_check_unscheduled(DealCheck check);

/* zonal_rules.c */
bool deal_check_schedule(DealCheck check);
bool deal_check_auction(DealCheck check);
bool deal_check_auction_bid(DealCheck check);
