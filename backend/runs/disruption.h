/* Runs while a market is suspended (7.7.1) or communications are out (7.7.14.2.2). */
#pragma once

#include "backend/runs/publication.h"

bool disruption_holds(const RunInput *input, OverrideKind kind, Instant time);

/* With no communications, the day-ahead market and FMM do not run, and their last schedules stand. */
void disruption_repeat(const RunInput *input, Publication *publication);

/* While communications are out, RTD holds each resource at its last dispatch, unless it has bid by voice. */
void disruption_hold_offers(const Horizon *horizon);

/* Gives each disrupted interval its administrative price: the operator's, else the day-ahead price of its
 * hour, else the last that was published. */
void disruption_price(const RunInput *input, Publication *publication);
