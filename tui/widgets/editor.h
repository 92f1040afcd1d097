/* One line of text that is being typed. */
#pragma once

#include "tui/input/actions.h"
#include "tui/widgets/canvas.h"

enum { EDITOR_BYTES = 1024 };

/* A zeroed one is empty. */
typedef struct {
    char text[EDITOR_BYTES];
    size_t cursor;  /* in bytes */
    bool suggested; /* the text was not typed, and typing replaces it */
} Editor;

/* Both ignore text that would not fit. */
void editor_set(Editor *editor, const char *text);
void editor_insert(Editor *editor, const char *text);

/* Replaces the text from byte `from` up to the cursor. */
void editor_replace(Editor *editor, size_t from, const char *text);

/* False if the action is not one of moving or deleting within a line. */
bool editor_act(Editor *editor, Action action);

/* With the focus, it scrolls to its cursor and shows it. */
void editor_draw(const Editor *editor, Canvas *canvas, Rect line, bool focused);
