/* Turns the solution of a horizon into the outcomes that are published. */
#pragma once

#include "backend/market/horizon.h"

/* Adds an outcome for each interval of the horizon's last solution. */
void publish_horizon(const Horizon *horizon, Arena *arena, Run *run);

/* Completes an outcome whose MW are set: adds its demand and reserve, and the unit states that follow from
 * the interval before. */
void publish_consequences(const Horizon *horizon, int t, const Outcome *before, Arena *arena,
                          Outcome *outcome);
