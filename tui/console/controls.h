/* Routes each key and click to the part of the console that has the focus. */
#pragma once

#include "tui/console/console.h"
#include "tui/input/decoder.h"

void controls_handle(Console *console, const Input *input);
