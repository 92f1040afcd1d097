/* Answers queries for prices from the reports that have been read from OASIS. */
#pragma once

#include "backend/handlers/call.h"
#include "backend/store/oasis_table.h"

/* OASIS reports give five decimals. */
enum { OASIS_DECIMALS = 5 };

/* Answers `price list --source oasis`. */
Handler oasis_prices;
