/* A form for any command of the command table: one field for each parameter. */
#pragma once

#include "tui/console/completion.h"
#include "tui/widgets/editor.h"

typedef struct {
    const Parameter *parameter;
    Editor editor;
    Rect rect; /* as last drawn */
} Field;

typedef struct {
    const Command *command; /* NULL while there is no form */
    Field fields[MOST_PARAMETERS];
    int count, focus;
    char stem[EDITOR_BYTES]; /* what was typed before stepping through the choices */
    bool browsing;           /* Up and Down now step through the choices */
    Error error;
} Form;

/* Fields start with the request's arguments, or else with what a view suggests from the selected row and the
 * status, or else with the command table's suggestion. */
void form_open(Form *form, const Request *request, Row selected, Row status);

void form_type(Form *form, const char *text);
void form_click(Form *form, int x, int y);

/* Returns true, with the request, when the form has been filled in and accepted. */
bool form_act(Form *form, Action action, const Completer *completer, Request *request);

void form_draw(Form *form, Canvas *canvas, Rect room, const Completer *completer);
