/* Restores the terminal when a fatal signal ends the process before curses can. */
#pragma once

/* Call before curses changes the terminal's modes. Signals that are blocked or already handled are left
 * alone. */
void crash_restore_arm(void);
