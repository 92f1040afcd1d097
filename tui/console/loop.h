/* The console: one thread that waits for a key, a signal or a reply, and then draws. */
#pragma once

#include <signal.h>

#include "tui/client.h"
#include "tui/input/keymap.h"

/* Returns the signals that the loop handles. The caller must block them before console_run. */
sigset_t console_signals(void);

typedef struct {
    Address address;
    const Keymap *keymap;
    const Notes *remarks; /* warnings to show on the status line at the start */
    bool acted;           /* set on return if the user took an action */
} ConsoleRun;

/* Runs the console until the user quits. It fails only at the start, if there is no terminal or no backend.
 */
bool console_run(ConsoleRun *run, Error *error);
