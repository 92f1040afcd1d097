/* Manual instructions: exceptional dispatch (34.11) and RMR dispatch (41.5.1). */
#pragma once

#include "backend/operations/desk.h"

/* The unit must be able to run at the bound, or the bound must be 0, which takes it off. The instruction must
 * not contradict another, and an RMR dispatch needs an RMR contract. */
bool instruction_open(const Desk *desk, Record instruction, Instant now, Change *change, Error *error);

/* The one figure of an instruction, in MW. */
double instruction_bound(const Record *instruction);

/* "min 150", "max 80" or "fixed 200". */
Label instruction_order(const Record *instruction);
