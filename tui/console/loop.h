/* The console: one thread that waits for a key, a signal or a reply, and then draws. */
#pragma once

#include <signal.h>

#include "tui/client.h"
#include "tui/input/keymap.h"

/* The signals that the loop reads. Block them first. */
sigset_t console_signals(void);

typedef struct {
    Address address;
    const Keymap *keymap;
    const Notes *remarks; /* to show at the start */
    bool acted;           /* out: the user took an action */
} ConsoleRun;

/* Returns when the user quits. Fails only at the start: with no terminal, or no backend. */
bool console_run(ConsoleRun *run, Error *error);
