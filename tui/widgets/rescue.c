#include "tui/widgets/rescue.h"

#include <signal.h>
#include <termios.h>
#include <unistd.h>

#include "common/arena.h"

/* A handler can be handed nothing, so this is global. It is written once. */
static struct termios modes;

static void restore_and_end(int signal)
{
    /* No mouse, plain keys and colours, a cursor, and the main screen. A terminal passes over what it lacks.
     */
    static const char plain[] = "\033[?1006;1000l\033[?1l\033>\033[m\033[?25h\033[?1049l";
    if (tcgetpgrp(STDIN_FILENO) == getpgrp() && write(STDOUT_FILENO, plain, sizeof plain - 1) > 0)
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    raise(signal);
}

static void arm(int signal)
{
    struct sigaction before, rescue = {.sa_handler = restore_and_end, .sa_flags = (int)SA_RESETHAND};
    if (sigaction(signal, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(signal, &rescue, NULL);
}

void rescue_arm(void)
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
