/* Available transfer capability (Appendix L): what is left of a line once margins and unused rights are set
 * aside. */
#pragma once

#include "backend/grid/limits.h"

typedef struct {
    double total_mw, reliability_margin_mw, benefit_margin_mw, unused_rights_mw;
    double unscheduled_mw; /* 31.8.2; below zero it runs the other way, and makes room */
} Capability;

/* Returns a line's capability in one direction, 1 being the reverse. A right shrinks if its line is derated
 * below it. RTD may use what an ETC has left unscheduled. */
Capability capability_of(const Case *grid, Ratings ratings, Deals deals, int line, int direction,
                         Market market);

/* Returns the available transfer capability, given the scheduled flow. Of 3,000 MW, margins of 100 and 200, a
 * net flow of 2,100 and unused rights of 250 leave 350. */
static inline double capability_left_mw(Capability capability, double flow_mw)
{
    return capability.total_mw - capability.reliability_margin_mw - capability.benefit_margin_mw -
           capability.unused_rights_mw - capability.unscheduled_mw - flow_mw;
}

/* Returns `rated` with a further rating for each line that a deal names, lowered by what the deals set aside.
 */
Ratings capability_reserve(Arena *arena, const Case *grid, Ratings rated, Deals deals, Market market);
