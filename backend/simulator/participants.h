/* The simulated scheduling coordinators, who answer the operator's notices and instructions. */
#pragma once

#include "backend/simulator/sender.h"

/* Gives the acknowledgements, read-backs and failed starts that are due. Call it once in each simulated
 * minute. */
bool participants_act(Engine *engine, CommandSender *send, Error *error);
