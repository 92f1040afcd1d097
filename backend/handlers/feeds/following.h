/* Chooses the handlers of a backend that has no case and only follows OASIS. */
#pragma once

#include "backend/handlers/call.h"

/* Returns the handler of a command. For a command that needs a case, that handler refuses it. */
Handler *following_handler(const Command *command);
