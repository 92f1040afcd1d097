/* Runs while a market is suspended (7.7.1) or communications are out (7.7.14.2.2). */
#pragma once

#include "backend/runs/run.h"

bool disruption_holds(const RunInput *input, OverrideKind kind, Instant time);

/* With no communications, the day-ahead market and FMM do not run, and their last schedules stand. */
void disruption_repeat(const RunInput *input, Publication *publication);

/* RTD then holds each resource to its last dispatch, but for one that has bid by voice. */
void disruption_hold_offers(const Horizon *horizon);

/* Gives each disrupted interval its administrative price: the operator's, else the day-ahead price of its
 * hour, else the last that was published. */
void disruption_price(const RunInput *input, Publication *publication);
