/* Text over the panes: a preview to confirm, the result of a query, or the help. */
#pragma once

#include "common/wire.h"
#include "tui/widgets/editor.h"

typedef struct {
    const char *text;
    Emphasis emphasis;
    bool wraps; /* prose wraps; a table's line scrolls sideways */
} DialogLine;

typedef struct {
    bool open;
    Arena arena;
    const char *title;
    LIST(DialogLine) lines;
    const char *question;     /* if there is something to confirm */
    const char *confirm_word; /* if that takes typing */
    Editor answer;
    int top, left, page, total;
} Dialog;

void dialog_open(Dialog *dialog, const char *title);
void dialog_close(Dialog *dialog);

/* Each copies its text, which may hold several lines. */
void dialog_add_prose(Dialog *dialog, Emphasis emphasis, const char *text);
void dialog_add_lines(Dialog *dialog, Emphasis emphasis, const char *text);

/* The table, down the page if it is one wide row, then the notes. */
void dialog_add_reply(Dialog *dialog, const Reply *reply);

/* The action in few lines, then the notes, then the effects. */
void dialog_add_preview(Dialog *dialog, const Reply *reply);

void dialog_scroll(Dialog *dialog, Action action);
void dialog_draw(Dialog *dialog, Canvas *canvas, Rect room);
