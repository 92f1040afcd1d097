/* The console's state, shared by the files that act on it: loop.c, controls.c, commands.c, orders.c and
 * screen.c. */
#pragma once

#include "tui/console/dialog.h"
#include "tui/console/form.h"
#include "tui/console/panes.h"
#include "tui/console/prompt.h"
#include "tui/input/keymap.h"
#include "tui/input/keys.h"

/* The one query or action that the user is waiting on. */
typedef struct {
    enum { ORDER_NONE, ORDER_QUERY, ORDER_PREVIEW, ORDER_CONFIRM, ORDER_COMMIT } stage;
    Arena arena;
    Request request;
    Transfer transfer;
    const char *state, *next; /* from its preview; either may be NULL */
    const char *warning;      /* why it is being previewed again */
    /* The last command whose reply was lost. Given again, it has the same key, and so acts only once. */
    char unsure_line[512], unsure_key[40];
    double sent_at; /* by the stopwatch */
} Order;

/* Clock commands need no preview, and several can be under way: a pause must be able to overtake a step. */
enum { MOST_ERRANDS = 16 };

typedef struct {
    const Keymap *keymap;
    Canvas canvas;
    Link link;
    Panes panes;

    /* What has the keys. A dialog lies over any of these. */
    enum { MODE_PANES, MODE_PROMPT, MODE_FILTER, MODE_FORM } mode;
    Prompt prompt;
    Form form;
    Dialog dialog;
    int64_t edit_generation;       /* of the names that the form or prompt completes from */
    char offered[FEED_LINE_BYTES]; /* the command of a row that was accepted, to run after that key */
    char keys[80];                 /* the start of a sequence */

    Order order;
    Transfer errands[MOST_ERRANDS];

    Error message; /* of kind ERROR_NONE for good news; empty for none */
    double message_until;
    bool has_acted;  /* so the case's briefing has done its job */
    bool drill_over; /* so its debrief has been opened */
    bool quitting;
} Console;

/* controls.c */
void controls_handle(Console *console, const Input *input);

/* The keymap context that keys are looked up in first. */
const char *controls_context(const Console *console);

static inline Completer console_completer(Console *console, Arena *arena)
{
    return (Completer){arena, &console->link, console->edit_generation};
}

/* commands.c: a backend command that lacks an argument opens its form. */
void commands_run(Console *console, const Request *request, bool confirmed);
void commands_run_line(Console *console, Arena *arena, const char *line);

/* Runs the action if it is one that works whatever has the keys. */
bool commands_run_anywhere(Console *console, Action action);

/* orders.c: sending commands, and showing what comes back. An action is previewed first unless `confirmed`.
 */
void orders_send(Console *console, const Request *request, bool confirmed);
void orders_confirm(Console *console);
void orders_cancel(Console *console);
void orders_collect(Console *console);
void orders_close(Console *console);
bool orders_waiting(const Console *console);

/* For how many more seconds keys should stay unread, so that those typed ahead of a quick reply are not lost.
 * Keys typed ahead of a preview are dropped instead: they must not confirm it unseen. */
double orders_hold_keys(const Console *console);

/* screen.c */
void screen_draw(Console *console);
void screen_say(Console *console, const char *text);
void screen_complain(Console *console, const Error *error);
