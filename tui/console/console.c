/* Sets the status line, and says which part of the console takes the keys. */
#include "tui/console/console.h"

enum { MESSAGE_SECONDS = 15 };

void console_say(Console *console, const char *text)
{
    error_set(&console->message, ERROR_NONE, "%s", text);
    console->message_until = stopwatch() + MESSAGE_SECONDS;
}

void console_complain(Console *console, const Error *error)
{
    console->message = *error;
    console->message_until = INFINITY;
}

const char *console_context(const Console *console)
{
    if (console->dialog.open)
        return console->dialog.confirm_word ? "edit" : "dialog";
    return console->mode == MODE_PANES ? panes_context(&console->panes) : "edit";
}
