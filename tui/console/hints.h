/* The bottom line of the screen, which offers the keys that are of most use at the moment. */
#pragma once

#include "tui/console/console.h"

void hints_draw(Console *console, Rect line);
