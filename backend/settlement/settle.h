/* Settling a trading day (11), an hour at a time. It depends only on the case, the desk, the published
 * results and the meters, so any line can be worked out again with its formula. */
#pragma once

#include "backend/settlement/look_back.h"
#include "backend/settlement/period.h"

Ledger *ledger_new(Arena *arena, const Case *grid, const Parties *parties, Day day);
Ledger *ledger_copy(Arena *arena, const Ledger *ledger);

Lines settle_period(Arena *arena, Ledger *ledger, const Period *period, Terms terms);

/* Returns the lines of the day as a whole: bid cost recovery, the clearing of the CRR account, and the
 * charges that look back over other days. */
Lines settle_day(Arena *arena, const Ledger *ledger, const LookBack *look_back, Trace *trace);
