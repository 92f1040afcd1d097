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

/* A row of the study is not a row of the real desk, so no mark is carried over. */
void console_use_study(Console *console, bool in_study)
{
    link_use_study(&console->link, in_study);
    for (Pane *pane = console->panes.panes; pane < console->panes.panes + VIEW_COUNT; pane++)
        for (int t = 0; t < pane->count; t++)
            pane_table_reset(&pane->tables[t]);
}
