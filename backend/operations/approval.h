/* The approval of an order to shed load by a second operator, in a case that requires one. */
#pragma once

#include "backend/operations/desk.h"

/* Returns when a request lapses. The figures behind it are too old to act on after that. */
Instant approval_lapses_at(const Tariff *tariff, const Annotation *request);

/* Returns "waiting", "approved", "declined" or "lapsed". */
const char *approval_state(const Desk *desk, const Annotation *request, Instant now);
