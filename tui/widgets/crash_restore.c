/* Installs the signal handlers that restore the terminal's modes before a crash ends the process. */
#include "tui/widgets/crash_restore.h"

#include <signal.h>
#include <termios.h>
#include <unistd.h>

#include "common/arena.h"

/* The terminal's original modes. This is global because a signal handler takes no context. It is written
 * once. */
static struct termios modes;

static void restore_and_end(int signal)
{
    /* Turns off bracketed paste, mouse reports and application keys, resets the colours, shows the cursor and
     * returns to the main screen. A terminal ignores the sequences that it does not have. */
    static const char plain[] = "\033[?2004l\033[?1006;1000l\033[?1l\033>\033[m\033[?25h\033[?1049l";
    if (tcgetpgrp(STDIN_FILENO) == getpgrp() && write(STDOUT_FILENO, plain, sizeof plain - 1) > 0)
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    raise(signal);
}

static void arm(int signal)
{
    struct sigaction before, restore = {.sa_handler = restore_and_end, .sa_flags = (int)SA_RESETHAND};
    if (sigaction(signal, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(signal, &restore, NULL);
}

void crash_restore_arm(void)
{
    static const int fatal[] = {SIGABRT, SIGALRM, SIGBUS,  SIGFPE,  SIGILL,  SIGIO,     SIGPROF, SIGPWR,
                                SIGSEGV, SIGSYS,  SIGTRAP, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ};
    if (tcgetattr(STDIN_FILENO, &modes) != 0)
        return;
    for (int i = 0; i < COUNT(fatal); i++)
        arm(fatal[i]);
    for (int signal = SIGRTMIN; signal <= SIGRTMAX; signal++)
        arm(signal);
}
