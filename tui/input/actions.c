/* Declares the console's own commands, and joins them to the backend's command table. */
#include "tui/input/actions.h"

#include <string.h>

#include "views/list.h"

#define OPTIONAL(word, placeholder) PARAMETER(word, placeholder, "", .positional = true)
#define ACTION(name, summary, ...)                                                                           \
    {                                                                                                        \
        name, COMMAND_PROGRAM, summary,                                                                      \
        {                                                                                                    \
            __VA_ARGS__                                                                                      \
        }                                                                                                    \
    }

static const Command actions[ACTION_BACKEND] = {
    [ACTION_OPEN] = ACTION("open", "Open a pane", NULL),
    [ACTION_PICK_PANE] = ACTION("panes", "Find a pane by its name", NULL),
    [ACTION_AMEND] = ACTION("amend", "Amend the selected RMR or exceptional dispatch", NULL),
    [ACTION_END] = ACTION("end", "End the selected record", NULL),
    [ACTION_EXPLAIN] = ACTION("why", "Explain the selected price, unit or line", NULL),
    [ACTION_SHED_FOR_LINE] = ACTION("shed-for-line", "Shed load to relieve the selected line", NULL),
    [ACTION_BACKBONE] = ACTION("backbone", "Show the diagram of the backbone", NULL),
    [ACTION_MARK] =
        ACTION("mark", "Mark or unmark the row; an action is then given for all marked rows", NULL),
    [ACTION_FILTER] =
        ACTION("filter", "Show only the rows that contain the given words", OPTIONAL("words", "WORDS")),
    [ACTION_SORT] =
        ACTION("sort", "Sort by the next column, or by a named one", OPTIONAL("column", "[-]COLUMN")),
    [ACTION_REVERSE] = ACTION("reverse", "Reverse the sort", NULL),
    [ACTION_TOGGLE_STUDY] = ACTION("toggle-study", "Enter your study, or go back to the real desk", NULL),
    [ACTION_TOGGLE_CLOCK] = ACTION("toggle-clock", "Pause or resume the clock", NULL),
    [ACTION_FASTER] = ACTION("faster", "Speed the clock up", NULL),
    [ACTION_SLOWER] = ACTION("slower", "Slow the clock down", NULL),
    [ACTION_PROMPT] = ACTION("prompt", "Type a command", NULL),
    [ACTION_HELP] = ACTION("help", "Show the keys, or describe a group or a command",
                           OPTIONAL("command", "TOPIC"), OPTIONAL("word", "VERB")),
    [ACTION_QUIT] = ACTION("quit", "Leave the console", NULL),
    [ACTION_REDRAW] = ACTION("redraw", "Repaint the screen", NULL),
    [ACTION_SUSPEND] = ACTION("suspend", "Suspend the console and return to the shell", NULL),
    [ACTION_ACCEPT] = ACTION("accept", "Open the selected row, submit a form or confirm a preview", NULL),
    [ACTION_CANCEL] = ACTION("cancel", "Go back, or clear the filter or the marks", NULL),
    [ACTION_NEXT] = ACTION("next", "Go to the next table or field, completing a name", NULL),
    [ACTION_PREVIOUS] = ACTION("previous", "Go to the previous table or field", NULL),
    [ACTION_UP] = ACTION("up", "Up a row or a field, or recall an earlier command", NULL),
    [ACTION_DOWN] = ACTION("down", "Down a row or a field, or recall a later command", NULL),
    [ACTION_LEFT] = ACTION("left", "Move left, or to the previous pane or choice", NULL),
    [ACTION_RIGHT] = ACTION("right", "Move right, or to the next pane or choice", NULL),
    [ACTION_PAGE_UP] = ACTION("page-up", "Up a page", NULL),
    [ACTION_PAGE_DOWN] = ACTION("page-down", "Down a page", NULL),
    [ACTION_TOP] = ACTION("top", "Go to the first row", NULL),
    [ACTION_BOTTOM] = ACTION("bottom", "Go to the last row", NULL),
    [ACTION_NEXT_CHOICE] = ACTION("next-choice", "Try the next completion", NULL),
    [ACTION_PREVIOUS_CHOICE] = ACTION("previous-choice", "Try the previous completion", NULL),
    [ACTION_LINE_START] = ACTION("line-start", "To the start of the line", NULL),
    [ACTION_LINE_END] = ACTION("line-end", "To the end of the line", NULL),
    [ACTION_WORD_LEFT] = ACTION("word-left", "Left a word", NULL),
    [ACTION_WORD_RIGHT] = ACTION("word-right", "Right a word", NULL),
    [ACTION_DELETE_BACK] = ACTION("delete-back", "Delete the character before the cursor", NULL),
    [ACTION_DELETE_FORWARD] = ACTION("delete-forward", "Delete the character at the cursor", NULL),
    [ACTION_DELETE_WORD] = ACTION("delete-word", "Delete the word before the cursor", NULL),
    [ACTION_DELETE_TO_START] = ACTION("delete-to-start", "Delete to the start of the line", NULL),
    [ACTION_DELETE_TO_END] = ACTION("delete-to-end", "Delete to the end of the line", NULL),
};

const Choice *pane_names(Arena *arena)
{
    Choice *names = NEW(arena, Choice, VIEW_COUNT + 2);
    for (int n = 0; n <= VIEW_COUNT; n++)
        names[n] = (Choice){view_numbered(n)->name, view_numbered(n)->title};
    return names;
}

const Command *actions_and_commands(Arena *arena)
{
    Command *table = NEW(arena, Command, ACTION_BACKEND + 1);
    memcpy(table, actions, sizeof actions);
    table[ACTION_BACKEND].more = commands;
    const Parameter *pane = OPERAND("pane", "PANE", "", .kind = VALUE_CHOICE, .choices = pane_names(arena));
    table[ACTION_OPEN].parameters[0] = arena_copy(arena, pane, 1, sizeof *pane);
    return table;
}

Action action_of(const Command *table, const Command *command)
{
    return command->kind == COMMAND_PROGRAM ? (Action)(command - table) : ACTION_BACKEND;
}

bool action_parse(Arena *arena, const Command *table, const Words *words, Request *request, Error *error)
{
    int used = 0;
    Words current = *words;
    OWN(arena, current);
    if (current.count == 2 && text_same(current.items[0], "open"))
        current.items[1] = view_current_name(current.items[1]);
    *request = (Request){arena, request_command(table, &current, &used, error)};
    return request->command && request_read(request, &current, used, error) &&
           (action_of(table, request->command) == ACTION_BACKEND || request_complete(request, error));
}
