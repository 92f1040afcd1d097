/* Draws one frame of the console. */
#pragma once

#include "tui/console/console.h"

void screen_draw(Console *console);
