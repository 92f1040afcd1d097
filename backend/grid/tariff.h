/* The tariff's numbers, and the assumed ones beside them. A case overrides any of them under [tariff]. */
#pragma once

#include "common/error.h"
#include "common/text.h"

typedef struct {
    double energy_bid_cap, energy_bid_floor; /* $/MWh */
    double rtm_transmission_penalty;         /* $/MWh at which a flow limit is relaxed */
    double power_balance_penalty;            /* $/MWh at which a scheduling run leaves demand unmet */
    double reserve_minutes;                  /* headroom counts as reserve if it can be had this fast */
    double reserve_load_share, reserve_generation_share;
    double fmm_lead_seconds, rtd_lead_seconds; /* how long before its interval a result is published */
} Tariff;

Tariff tariff_defaults(void);

/* Fails if there is no such parameter or the value is out of its range. */
bool tariff_set(Tariff *tariff, const char *name, double value, Error *error);

/* Adds a line "name = value" for each parameter that is not at its default. */
void tariff_print_changes(const Tariff *tariff, Buffer *out);
