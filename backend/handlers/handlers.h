/* Running a command of the command table against the engine. */
#pragma once

#include "backend/engine/engine.h"
#include "common/wire.h"

/* A refused command changes nothing. An accepted one is in the journal before this returns. The reply does
 * not point into anything that can change. */
bool handlers_run(Engine *engine, const Request *request, const char *user, Reply *reply, Error *error);
