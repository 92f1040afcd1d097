/* Finds the drill that a command refers to. */
#pragma once

#include "backend/handlers/call.h"

/* Returns the drill that is being played. Sets the error and returns NULL if there is none. */
const Drill *call_drill(const Call *call);
