/* Available transfer capability (Appendix L): what is left of a line once margins and unused rights are set
 * aside. */
#pragma once

#include "backend/market/horizon.h"

typedef struct {
    double total_mw, reliability_margin_mw, benefit_margin_mw, unused_rights_mw;
    double unscheduled_mw; /* 31.8.2; below zero it runs the other way, and makes room */
} Capability;

/* In one direction, 1 being the reverse. A right shrinks with a line that is derated below it. RTD is given
 * what an ETC has left unused. */
Capability capability_of(const Case *grid, Ratings ratings, Deals deals, int line, int direction,
                         Market market);

/* Of 3,000 MW, margins of 100 and 200, a net flow of 2,100 and unused rights of 250 leave 350. `flow_mw` is
 * that of the schedules. */
static inline double capability_left_mw(Capability capability, double flow_mw)
{
    return capability.total_mw - capability.reliability_margin_mw - capability.benefit_margin_mw -
           capability.unused_rights_mw - capability.unscheduled_mw - flow_mw;
}

/* Lowers the slot's limits by what is set aside. */
void capability_reserve(const Horizon *horizon, Slot *slot);
