/* Gathers the situation from the engine, for the alarms, the to-do list, the status and the handover. */
#pragma once

#include "backend/analysis/alarms.h"
#include "backend/handlers/call.h"

/* The result is good until the lock is released or other results are read. */
bool call_situation(const Call *call, Situation *situation);

/* Returns every alarm that stands, the gravest first. */
bool call_alarms(const Call *call, Alarms *alarms);

/* Returns why the clock has stopped or which run has failed, or NULL. */
const char *call_market_fault(const Call *call);
