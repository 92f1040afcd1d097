/* Runs a command that a key or the prompt has given. */
#pragma once

#include "tui/console/console.h"

/* Runs a console command, or sends a backend command. A backend command that lacks an argument opens its
 * form. `confirmed` skips the preview of an action. */
void commands_run(Console *console, const Request *request, bool confirmed);

/* Runs the command of a key. A query that needs no form takes its arguments from the selected row here. */
void commands_run_key(Console *console, Request *request);

/* Parses a command line and runs it. An error goes to the status line. */
void commands_run_line(Console *console, Arena *arena, const char *line);

/* Runs redraw, suspend or quit, which work whatever has the focus. Returns false for any other action. */
bool commands_run_anywhere(Console *console, Action action);

/* Opens a pane by its number for view_numbered(). */
void commands_open_pane(Console *console, int number);
void commands_open_picker(Console *console);
