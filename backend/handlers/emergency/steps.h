/* The steps that remain before firm load is shed, for the handlers that warn of them. */
#pragma once

#include "backend/analysis/remedies.h"
#include "backend/handlers/call.h"

/* Returns the remedies by kind in the last interval that RTD has published, or NULL on failure. */
const Remedy *call_remedies(const Call *call);
