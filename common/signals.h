/* The set of signals on which gridcon and gridcond shut down. */
#pragma once

#include <signal.h>

/* Returns the signals that ask either program to stop. */
static inline sigset_t stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    return signals;
}
