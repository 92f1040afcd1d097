/* Gives the terminal back as it was when a signal ends the process, where curses has no chance to. */
#pragma once

/* Call before curses changes the terminal's modes. Signals that are blocked or already handled are left
 * alone. */
void rescue_arm(void);
