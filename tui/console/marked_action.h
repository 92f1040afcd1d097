/* Gives one action for every marked row of the focused table, as a batch: one form, one preview, and then all
 * are taken or none is. */
#pragma once

#include "tui/console/console.h"

static inline const Marks *marked_rows(Console *console)
{
    return &panes_focused_table(&console->panes)->marks;
}

/* Returns whether the marked rows name something, such as a resource, that this action still lacks. */
bool marked_action_applies(Console *console, const Request *request);

/* Opens one form for the action. Each row fills in what it would if it were the selected row. */
bool marked_action_open(Console *console, const Request *request, Error *error);

/* Gives a command line for each marked row, in order. A form first asks for whatever they lack. */
bool marked_action_give(Console *console, const Words *lines, Error *error);

static inline bool marked_action_has_form(const Console *console)
{
    return console->form.command == &console->marked.form;
}

/* Completes each row's command with the answers to the form, and sends the batch for its preview. */
bool marked_action_send(Console *console, const Request *answers, Error *error);
