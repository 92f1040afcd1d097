/* The reply that every command of the simulation gives. */
#pragma once

#include "backend/handlers/call.h"

/* Sets the call's table to one row with the time, the state and the speed of a clock. */
void reply_with_clock(Call *call, const ClockState *clock);
