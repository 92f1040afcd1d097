/* How the simulated grid acts. It gives commands as a person would, so that whatever happens is checked by
 * the same rules and is in the journal. */
#pragma once

#include "backend/engine/engine.h"
#include "backend/operations/outage.h"

/* The user in whose name a drill's events give their commands. */
#define DRILL_USER "drill"

/* Runs one command line as `user`. A command that a rule refuses is dropped. */
typedef void CommandSender(Engine *engine, const char *user, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
