/* Manual instructions: exceptional dispatch (34.11) and RMR dispatch (41.5.1). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* Opens an instruction. The unit must be able to run at the bound, or the bound must be 0, which takes the
 * unit off. The instruction must suit its type, and must not contradict another instruction or an outage. An
 * RMR dispatch needs an RMR contract. A start or a stop is given its bounds here. */
bool instruction_open(const Desk *desk, Record order, Instant now, Change *change, Error *error);

/* Sets `successor` to a copy of an open instruction that replaces it from now on, for the caller to amend. */
bool instruction_successor(const Desk *desk, RecordKind kind, int id, Instant now, Record *successor,
                           Error *error);

/* Returns the instruction's minimum in MW, or its maximum if it has no minimum. */
double instruction_bound(const Instruction *instruction);

/* Returns the instruction in words: "min 150", "max 80", "fixed 200", "start-up" or "shut-down". */
Label instruction_order(const Instruction *instruction);

/* Returns the soonest time at which a unit in this state can begin to obey an instruction given at `ordered`,
 * allowing for its start time and its minimum run and down times (34.17.1). */
Instant instruction_ready_at(const Resource *resource, const UnitState *state, const Instruction *instruction,
                             Instant ordered);

/* Returns the minutes that the unit needs to ramp to the bound from `mw`, or from pmin if the unit is off. */
double instruction_ramp_minutes(const Resource *resource, const UnitState *state, double mw,
                                const Instruction *instruction);

/* Whether an exceptional dispatch is for a local need, and so may be subject to mitigation (39.10). */
bool instruction_is_local(const Instruction *instruction);
