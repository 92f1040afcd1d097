/* The `:` prompt, with completion and history. */
#pragma once

#include "tui/console/completion.h"
#include "tui/console/history.h"
#include "tui/widgets/editor.h"

typedef struct {
    const Command *table;
    History history;
    Editor editor;
    Editor stem;  /* the line as it was typed, while stepping through history or completions */
    int recalled; /* how far back in the history; 0 is the line being typed */
    int chosen;   /* the completion being tried, or -1 */
} Prompt;

void prompt_open(Prompt *prompt);
void prompt_type(Prompt *prompt, const char *text);
void prompt_act(Prompt *prompt, Action action, const Completer *completer);

/* The prompt goes on `line`, the usage above it, and the completions above that, within `room`. */
void prompt_draw(const Prompt *prompt, Canvas *canvas, Rect line, Rect room, const Completer *completer);
