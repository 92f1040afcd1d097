/* Contingency reserve. Every unit is on, so reserve is headroom; it is measured, not procured. */
#pragma once

#include "backend/market/offers.h"

/* What the units could add within the tariff's reserve minutes, up to what they offer. */
double reserve_held_mw(const Case *grid, const Offer *offers, const Standing *standings, const double *mw);

/* The larger of the biggest unit's output and 3% of load plus 3% of generation (BAL-002-WECC-3). Imports are
 * neither generation nor a unit. 0 if the case uses no reserves. */
double reserve_required_mw(const Case *grid, double load_mw, const double *mw);
