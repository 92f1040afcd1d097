/* Adds the costs to the incident report. */
#pragma once

#include "backend/handlers/call.h"

/* Adds what a span of time cost, and who paid it, to the call's document. */
bool money_report(const Call *call, Window span);
