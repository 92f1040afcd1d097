/* The state of the console, and the status line that every part of it writes to.
 *
 * loop.c waits for input and hands it to controls.c, which finds the command that a key stands for.
 * commands.c runs the console's own commands, and passes the backend's to pending.c, whose previews preview.c
 * shows. screen.c draws the result. Each of these calls only the ones after it, and all of them share the
 * Console. */
#pragma once

#include "tui/console/dialog.h"
#include "tui/console/form.h"
#include "tui/console/panes.h"
#include "tui/console/picker.h"
#include "tui/console/prompt.h"
#include "tui/console/walk.h"
#include "tui/input/keyboard.h"
#include "tui/input/keymap.h"

/* The one query or action whose reply the user is waiting for. */
typedef struct {
    enum { PENDING_NONE, PENDING_QUERY, PENDING_PREVIEW, PENDING_CONFIRM, PENDING_COMMIT } stage;
    Arena arena;
    Request request;
    Transfer transfer;
    /* The last action whose reply was lost, and its idempotency key. If the user gives the same action again,
     * it is sent with the same key, so that the backend takes it only once. */
    SavedText unanswered_line, unanswered_key;
    double sent_at; /* by stopwatch() */
} PendingCommand;

/* The preview of that action, from when it is first shown until the action is done. */
typedef struct {
    SavedText
        fingerprint;   /* of the result that the user is asked to confirm; empty if the backend gave none */
    SavedText changes; /* the sentences on the last material change */
    SavedText next;    /* the command that the preview says must follow */
    SavedText state;   /* the backend's state when the preview on screen was asked for */
    Editor answer;     /* what the user had typed when the action was sent */
    Transfer refresh;
    double asked_at, refresh_after, confirm_after; /* by stopwatch() */
} ShownPreview;

/* An action for the marked rows, while a form asks for what they lack. */
typedef struct {
    Arena arena;
    LIST(Request) requests; /* one for each marked row; they may be incomplete */
    Command form;           /* its parameters are the fields of the form */
    bool keeps_own;         /* the form's answers only fill gaps, and replace no value of a row */
} MarkedAction;

/* The name of the batch that the marked rows make. */
#define MARKED_ROWS "marked rows"

/* Clock commands need no preview, and several can be under way, because a pause must overtake a step. */
enum { MOST_CLOCK_COMMANDS = 16 };

typedef struct {
    const Keymap *keymap;
    Canvas canvas;
    Keyboard keyboard;
    Link link;
    Panes panes;
    Trail trail;

    /* The part of the screen that takes the keys. An open dialog takes them ahead of any of these. */
    enum { MODE_PANES, MODE_PROMPT, MODE_FILTER, MODE_FORM, MODE_PICKER } mode;
    Prompt prompt;
    Form form;
    Picker picker;
    Dialog dialog;
    int64_t edit_generation; /* rises with each command, so that names to complete are fetched again */
    SavedText queued_line;   /* a command for the loop to run next, from a row or from a finished action */
    SavedText keys;          /* the keys of an unfinished sequence, such as the first g of "g g" */

    MarkedAction marked;
    PendingCommand pending;
    ShownPreview preview;
    Transfer clock_commands[MOST_CLOCK_COMMANDS];

    Error message; /* for the status line; its kind is ERROR_NONE unless it reports a failure */
    double message_until;
    bool has_acted;  /* the user has taken an action, so the case's briefing is no longer shown */
    bool drill_over; /* the drill has ended, and its debrief has been opened */
    bool quitting;
} Console;

/* Shows a message on the status line for a few seconds, or until the next key. */
void console_say(Console *console, const char *text);

/* Shows an error on the status line until the next key. */
void console_complain(Console *console, const Error *error);

/* Turns every pane to the user's study, or back to the real desk. */
void console_use_study(Console *console, bool in_study);

/* Returns the keymap context in which keys are looked up first. */
const char *console_context(const Console *console);

/* Returns whether a dialog, a form or the pane picker lies over the panes. */
static inline bool console_has_overlay(const Console *console)
{
    return console->dialog.open || console->mode == MODE_FORM || console->mode == MODE_PICKER;
}

static inline Completer console_completer(Console *console, Arena *arena)
{
    return (Completer){arena, &console->link, console->edit_generation};
}
