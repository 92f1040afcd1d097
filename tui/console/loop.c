/* Runs the console's event loop, and sets up and tears down everything that it uses. */
#include "tui/console/loop.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/signals.h"
#include "tui/console/commands.h"
#include "tui/console/controls.h"
#include "tui/console/pending.h"
#include "tui/console/screen.h"

sigset_t console_signals(void)
{
    sigset_t signals = stop_signals();
    sigaddset(&signals, SIGWINCH);
    sigaddset(&signals, SIGCONT);
    sigaddset(&signals, SIGQUIT);
    return signals;
}

static void read_signals(Console *console, int descriptor)
{
    struct signalfd_siginfo received;
    struct pollfd terminal = {STDIN_FILENO};
    while (read(descriptor, &received, sizeof received) == sizeof received)
        if (received.ssi_signo == SIGWINCH || received.ssi_signo == SIGCONT)
            canvas_reset(&console->canvas);
        else if (received.ssi_signo == SIGTSTP)
            canvas_suspend(&console->canvas, false);
        else
            console->quitting = true;
    /* The terminal can hang up without sending a signal. */
    console->quitting |= poll(&terminal, 1, 0) > 0;
}

static void run_queued_line(Console *console)
{
    Arena scratch = {0};
    const char *line = arena_text(&scratch, saved_text(&console->queued_line));
    saved_text_clear(&console->queued_line);
    if (*line)
        commands_run_line(console, &scratch, line);
    arena_free(&scratch);
}

/* Handles the keys that are waiting, and returns whether there were any. `held` is set to the seconds for
 * which the rest must stay unread, or to 0 if all have been read. */
static bool read_keys(Console *console, double *held)
{
    Input input;
    for (bool any = false;; any = true) {
        *held = pending_hold_keys(console);
        if (console->quitting || *held > 0 || !keyboard_read(&console->keyboard, &input))
            return any;
        controls_handle(console, &input);
        run_queued_line(console);
    }
}

/* Opens the first screen: Prices when following OASIS, the Instructor pane for an instructor, and the
 * briefing at the start of a drill. */
static void greet(Console *console, Arena *arena)
{
    Row status = link_status(&console->link);
    if (row_is(status, "mode", "oasis"))
        commands_run_line(console, arena, "open prices");
    else if (row_is(status, "roles", "instructor"))
        commands_run_line(console, arena, "open instructor");
    else if (row_number(status, "time") == row_number(status, "drill_start"))
        commands_run_line(console, arena, "briefing");
}

/* Opens the Drill pane, which has the debrief, when the drill ends. */
static void follow_drill(Console *console)
{
    Arena scratch = {0};
    Row status = link_status(&console->link);
    bool is_over = *row_text(status, "drill") && row_is(status, "clock", "ended");
    if (row_is(status, "mode", "study"))
        return;
    if (is_over && !console->drill_over)
        commands_run_line(console, &scratch, "open drill");
    console->drill_over = is_over;
    arena_free(&scratch);
}

/* When the backend's state changes, painting waits up to this many seconds for every table's reply, so that
 * they change in one frame. A key press paints at once. */
#define LONGEST_FRAME_WAIT 0.1

static void run_loop(Console *console, int signals)
{
    for (double paint_by = 0; !console->quitting;) {
        int64_t generation = console->link.generation;
        double seconds = link_tend(&console->link);
        panes_collect(&console->panes, &console->link.client);
        walk_settle(&console->panes);
        pending_collect(console);
        run_queued_line(console);
        follow_drill(console);
        double held = 0;
        if (read_keys(console, &held))
            paint_by = 0;
        else if (generation != console->link.generation && paint_by == 0 && !pending_waiting(console))
            paint_by = stopwatch() + LONGEST_FRAME_WAIT;
        if (paint_by > 0)
            panes_refresh(&console->panes, &console->link);
        if (stopwatch() < paint_by && panes_are_waiting(&console->panes)) {
            seconds = fmin(seconds, paint_by - stopwatch());
        } else {
            paint_by = 0;
            screen_draw(console);
            panes_refresh(&console->panes, &console->link);
        }
        if (!console->quitting)
            client_wait(&console->link.client, (int[]){signals, STDIN_FILENO}, held > 0 ? 1 : 2,
                        fmin(seconds, held > 0 ? held : keyboard_timeout(&console->keyboard)));
        read_signals(console, signals);
    }
}

bool console_run(ConsoleRun *run, Error *error)
{
    Arena arena = {0};
    Console *console = NEW(&arena, Console, 1);
    sigset_t wanted = console_signals(), before;
    /* A stop from outside is read as a signal too, so that the terminal is given back first. */
    sigaddset(&wanted, SIGTSTP);
    sigprocmask(SIG_BLOCK, &wanted, &before);
    int signals = signalfd(-1, &wanted, SFD_NONBLOCK | SFD_CLOEXEC);
    signal(SIGPIPE, SIG_IGN);
    console->keymap = run->keymap;
    console->prompt = (Prompt){run->keymap->table, history_load(&arena)};
    panes_open(&console->panes, run->keymap);
    bool ok = link_open(&console->link, run->address, error) && canvas_open(&console->canvas, error);
    Buffer remarks = {.arena = &arena};
    EACH (const char *, line, run->remarks->lines)
        buffer_join(&remarks, "; ", *line);
    console_say(console, buffer_text(&remarks));
    if (ok) {
        keyboard_open(&console->keyboard, &arena);
        greet(console, &arena);
        run_loop(console, signals);
    }
    run->acted = console->has_acted;
    keyboard_close(&console->keyboard);
    canvas_close(&console->canvas);
    dialog_close(&console->dialog);
    pending_close(console);
    arena_free(&console->marked.arena);
    saved_text_clear(&console->keys);
    saved_text_clear(&console->queued_line);
    trail_clear(&console->trail);
    panes_close(&console->panes, &console->link.client);
    link_close(&console->link);
    close(signals);
    sigprocmask(SIG_SETMASK, &before, NULL);
    arena_free(&arena);
    return ok;
}
