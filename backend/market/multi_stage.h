/* Multi-stage generators (27.8): which configuration each runs in. */
#pragma once

#include "backend/market/horizon.h"

/* A configuration, numbered from 1, as it is rated in a slot. A raised minimum costs its default energy bid
 * (30.7.10.2). */
Configuration multi_stage_rated(const Resource *resource, const Slot *slot, int configuration);

/* In $/h: what being in it costs beyond the resource's own minimum load cost and its bid up to the
 * configuration's pmin. */
double multi_stage_extra_cost(const Resource *resource, const Slot *slot, int configuration);

/* A start is in the first. Either number may be 0, for off. */
double multi_stage_transition_cost(const Resource *resource, int from, int to);

/* Whether there is such a unit, and the run is one that configures it. */
bool multi_stage_apply(const Horizon *horizon);

/* Chooses each unit's configurations and narrows its offers to them: those that earn most at the prices of
 * the last solution, or else those that keep nearest to its outputs. In RTD, with no solution, it keeps
 * nearest to FMM's. */
void multi_stage_choose(const Horizon *horizon, bool by_price);

/* Gives the offers their whole range again. */
void multi_stage_forget(const Horizon *horizon);

/* In dollars, over the horizon: the extra costs and the transitions of what was chosen. */
double multi_stage_cost(const Horizon *horizon);

void multi_stage_advance(const Horizon *horizon, const Slot *slot, int resource, double mw, UnitState *state);
