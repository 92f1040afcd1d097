/* Runs a command of the command table against the engine. */
#pragma once

#include "backend/drills/session.h"

/* A refused command changes nothing. An accepted one is in the journal before this returns. The reply does
 * not point into anything that can change. */
Runner handlers_run;

/* Works as handlers_run, for a caller that already holds the engine's lock. */
Runner handlers_run_held;

/* Checks the role and the mode for one action of a batch, and calls its handler. */
struct Call;
bool handlers_check_member(struct Call *member);
