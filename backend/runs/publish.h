/* Turning a solution into what is published. */
#pragma once

#include "backend/market/horizon.h"

/* Adds an outcome for each interval of the horizon's last solution. */
void publish_horizon(const Horizon *horizon, Arena *arena, Run *run);

/* Given an outcome's output, sets its demand, and the states and reserve that follow from the interval
 * before. */
void publish_consequences(const Horizon *horizon, int t, const Outcome *before, Arena *arena,
                          Outcome *outcome);
