/* A form for any command of the command table: one field for each parameter. */
#pragma once

#include "tui/console/completion.h"
#include "tui/widgets/editor.h"

typedef struct {
    const Parameter *parameter;
    Editor editor;
    Rect rect; /* where the field was last drawn */
} Field;

typedef struct {
    const Command *command; /* NULL while there is no form */
    Field fields[MOST_PARAMETERS];
    int count, focus;
    char stem[EDITOR_BYTES]; /* the text that was typed before the user began to step through the choices */
    bool browsing;           /* Up and Down now step through the choices */
    Error error;
} Form;

/* Returns the value that the selected row gives for a parameter of a command, or NULL. */
const char *form_prefill(Prefill selection, const Command *command, const Parameter *parameter);

/* Opens the form of a request's command. A field starts with the request's argument, or else with what a view
 * prefills from the selected row and the status, or else with the command table's suggestion. */
void form_open(Form *form, const Request *request, Prefill selection);

void form_type(Form *form, const char *text);
void form_click(Form *form, int x, int y);

/* Handles an editing action. Returns true, and fills in `request`, when the user accepts a complete form. */
bool form_act(Form *form, Action action, const Completer *completer, Request *request);

void form_draw(Form *form, Canvas *canvas, Rect room, const Completer *completer);
