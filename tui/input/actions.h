/* The console's own commands. With the backend's, they are all that a key or the prompt can run. */
#pragma once

#include "common/request.h"

typedef enum {
    ACTION_OPEN,
    ACTION_PICK_PANE,
    ACTION_AMEND,
    ACTION_END,
    ACTION_EXPLAIN,
    ACTION_SHED_FOR_LINE,
    ACTION_BACKBONE,
    ACTION_MARK,
    ACTION_FILTER,
    ACTION_SORT,
    ACTION_REVERSE,
    ACTION_TOGGLE_STUDY,
    ACTION_TOGGLE_CLOCK,
    ACTION_FASTER,
    ACTION_SLOWER,
    ACTION_PROMPT,
    /* The actions from here on also work in dialogs and while editing. */
    ACTION_HELP,
    ACTION_QUIT,
    ACTION_REDRAW,
    ACTION_SUSPEND,
    ACTION_ACCEPT,
    ACTION_CANCEL,
    ACTION_NEXT,
    ACTION_PREVIOUS,
    ACTION_UP,
    ACTION_DOWN,
    ACTION_LEFT,
    ACTION_RIGHT,
    ACTION_PAGE_UP,
    ACTION_PAGE_DOWN,
    ACTION_TOP,
    ACTION_BOTTOM,
    ACTION_NEXT_CHOICE,
    ACTION_PREVIOUS_CHOICE,
    ACTION_LINE_START,
    ACTION_LINE_END,
    ACTION_WORD_LEFT,
    ACTION_WORD_RIGHT,
    ACTION_DELETE_BACK,
    ACTION_DELETE_FORWARD,
    ACTION_DELETE_WORD,
    ACTION_DELETE_TO_START,
    ACTION_DELETE_TO_END,
    ACTION_BACKEND /* any command of the backend */
} Action;

/* Returns the names that `open` takes: "overview", then the name of each pane. */
const Choice *pane_names(Arena *arena);

/* Returns one command table: the console's actions in the order of their enum, then the backend's commands.
 */
const Command *actions_and_commands(Arena *arena);

Action action_of(const Command *table, const Command *command);

/* Parses words against that table. A backend command may lack arguments, which its form then asks for. */
bool action_parse(Arena *arena, const Command *table, const Words *words, Request *request, Error *error);
