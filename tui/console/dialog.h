/* A dialog is a box of text over the panes: a preview to confirm, the result of a query, or the help. */
#pragma once

#include "tui/summary.h"
#include "tui/widgets/editor.h"

typedef struct {
    const char *text;
    Emphasis emphasis;
    bool wraps;        /* prose wraps; a table's line scrolls sideways */
    const char *label; /* stands in the margin beside prose; may be NULL */
} DialogLine;

typedef struct {
    bool open;
    Arena arena;
    const char *title;
    LIST(DialogLine) lines;
    const char *question;     /* set if the dialog asks for a confirmation */
    const char *confirm_word; /* set if the user must type this word to confirm */
    bool confirms_quit;       /* the confirmation quits the console, rather than sending an action */
    Editor answer;
    int top, left, page, total;
} Dialog;

void dialog_open(Dialog *dialog, const char *title);
void dialog_close(Dialog *dialog);

/* These add a copy of `text`, which may hold several lines. */
void dialog_add_prose(Dialog *dialog, Emphasis emphasis, const char *text);
void dialog_add_lines(Dialog *dialog, Emphasis emphasis, const char *text);
void dialog_add_sentence(Dialog *dialog, SummaryLine sentence);

/* Adds a reply's table and then its notes. A single wide row is shown as one field to a line. */
void dialog_add_reply(Dialog *dialog, const Reply *reply);

/* Adds an explanation: its sentences, and then its table. */
void dialog_add_explanation(Dialog *dialog, const Reply *reply);

/* Adds a preview: its sentences, then the fields of its record, its effects, and any table of its own. */
void dialog_add_preview(Dialog *dialog, const Reply *reply);

/* Makes the dialog ask for a confirmation: by typing `word`, or by one key if that is NULL. */
void dialog_ask(Dialog *dialog, const char *word);

/* Returns whether the word that the dialog asks for, if any, has been typed. A wrong answer is cleared. */
bool dialog_take_answer(Dialog *dialog);

void dialog_scroll(Dialog *dialog, Action action);
void dialog_draw(Dialog *dialog, Canvas *canvas, Rect room);
