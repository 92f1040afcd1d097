/* Multi-stage generators (27.8): which configuration each runs in. */
#pragma once

#include "backend/market/horizon.h"

/* Returns a configuration, numbered from 1, with any re-rate that applies in a slot. The MW of a raised
 * minimum cost the default energy bid (30.7.10.2). */
Configuration multi_stage_rated(const Resource *resource, const Slot *slot, int configuration);

/* Returns what a configuration costs in $/h, beyond the resource's own minimum load cost and its bid up to
 * the configuration's pmin. */
double multi_stage_extra_cost(const Resource *resource, const Slot *slot, int configuration);

/* Returns the cost of moving between two configurations. Either may be 0, for off. A unit starts in its first
 * configuration. */
double multi_stage_transition_cost(const Resource *resource, int from, int to);

/* Returns whether the case has a multi-stage generator and this run chooses configurations. */
bool multi_stage_apply(const Horizon *horizon);

/* Chooses each unit's configurations and narrows its offers to them. With `by_price` they are those that earn
 * most at the last solution's prices, and otherwise those nearest to its outputs. RTD has no solution yet,
 * and keeps nearest to FMM's outputs. */
void multi_stage_choose(const Horizon *horizon, bool by_price);

/* Gives the offers their whole range again. */
void multi_stage_forget(const Horizon *horizon);

/* Returns the extra costs and transition costs of the chosen configurations over the horizon, in dollars. */
double multi_stage_cost(const Horizon *horizon);

void multi_stage_advance(const Horizon *horizon, const Slot *slot, int resource, double mw, UnitState *state);
