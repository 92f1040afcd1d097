/* Manual instructions: exceptional dispatch (34.11) and RMR dispatch (41.5.1). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* The unit must be able to run at the bound, or the bound must be 0, which takes it off. The instruction must
 * suit its type and contradict neither another nor an outage, and an RMR dispatch needs an RMR contract. A
 * start or a stop is given its bound here. */
bool instruction_open(const Desk *desk, Record order, Instant now, Change *change, Error *error);

/* Starts the record that would replace an open instruction from now on. */
bool instruction_successor(const Desk *desk, RecordKind kind, int id, Instant now, Record *successor,
                           Error *error);

/* The one figure of an instruction, in MW. */
double instruction_bound(const Instruction *instruction);

/* "min 150", "max 80", "fixed 200", "start-up" or "shut-down". */
Label instruction_order(const Instruction *instruction);

/* The soonest that a unit in this state could begin to obey an order given at `ordered`, for its start time
 * and its minimum times (34.17.1). */
Instant instruction_ready_at(const Resource *resource, const UnitState *state, const Instruction *instruction,
                             Instant ordered);

/* Minutes of ramp to the bound, from `mw` or, for a unit that is off, from its minimum. */
double instruction_ramp_minutes(const Resource *resource, const UnitState *state, double mw,
                                const Instruction *instruction);
