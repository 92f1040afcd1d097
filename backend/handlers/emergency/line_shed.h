/* The part of curtail plan, curtail order and curtail restore that --line asks for. */
#pragma once

#include "backend/handlers/call.h"

/* Plans to shed for the request's line, and shows the plan by bus. */
bool shed_for_line(const Call *call, Change *change);

/* Warns of each line that a change which restores load would leave overloaded. */
bool warn_of_lines(const Call *call, const Change *change);
