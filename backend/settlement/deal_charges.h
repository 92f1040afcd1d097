/* The charges that arise from deals. Each file that is named here holds one mechanism. */
#pragma once

#include "backend/settlement/ledger.h"

/* virtual_energy.c (11.3) */
void virtual_energy_settle(Hour *hour);

/* right_credits.c (11.2.1.5, 11.5.7) */
void right_credits_day_ahead(Hour *hour);
void right_credits_real_time(SettlementInterval *interval);

/* crrs.c (11.2.4). crrs_take_back posts the day's adjustments of 11.2.4.6, and returns their sum in dollars.
 */
void crrs_settle(Hour *hour);
double crrs_take_back(const Ledger *ledger, Postings *postings);

/* trades.c (11.9, 28). trades_obligation_mwh returns the MWh of a product's obligation that a party has taken
 * on, less those that it has passed on. */
void trades_settle(const Hour *hour);
double trades_obligation_mwh(const Hour *hour, TradeProduct product, int sc);

/* mss.c: metered subsystems */
void mss_net_day_ahead(Hour *hour);
void mss_net_real_time(SettlementInterval *interval);
void mss_charge_deviations(const Hour *hour);

/* intertie_services.c (11.10.1.2.1) */
void intertie_services_day_ahead(Hour *hour);
void intertie_services_real_time(const Hour *hour);

/* surcharges.c (40.5.4) */
void surcharges_settle(const Hour *hour);

/* mileage_pay.c */
void mileage_pay(const Hour *hour);

/* declines.c (11.31 to 11.33) */
void declines_settle_hour(const Hour *hour);

/* Returns the MW by which FMM has lowered an intertie's day-ahead schedule, beyond what a right covers. */
double declines_reversed_mw(const Hour *hour, int resource);

void declines_settle_month(const Ledger *ledger, const LookBack *look_back, Postings *postings);

/* intermittent.c (11.12) */
void intermittent_note_hour(const Hour *hour);
void intermittent_resettle(const Ledger *ledger, const LookBack *look_back, Postings *postings);

/* defaults.c (11.29.17) */
void defaults_share(const Ledger *ledger, const LookBack *look_back, Postings *postings);

/* zonal_charges.c */
void zonal_settle_usage(Hour *hour);
void zonal_settle_interval(SettlementInterval *interval);
void zonal_settle_auctions(const Ledger *ledger, Deals deals, Postings *postings);

/* zonal 34.9.2.4: an hour in which load is shed has the administrative price. */
bool zonal_is_administered(const Hour *hour);
Price zonal_hourly_price(const Hour *hour, int area);
