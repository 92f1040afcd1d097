/* One line of text that is being typed. */
#pragma once

#include "tui/input/actions.h"
#include "tui/widgets/canvas.h"

/* This holds four values of the longest length that a command accepts. */
enum { EDITOR_BYTES = 8192 };

/* A zeroed Editor is empty. */
typedef struct {
    char text[EDITOR_BYTES];
    size_t cursor;   /* in bytes */
    bool suggested;  /* the text was not typed, and typing replaces it */
    bool overflowed; /* text was refused for lack of room, so the line is not what the user meant */
} Editor;

/* Text that does not fit is refused whole, and marks the editor as overflowed. It then takes no more typing
 * until something is deleted. */
void editor_set(Editor *editor, const char *text);
void editor_insert(Editor *editor, const char *text);

/* Fails, with the reason, if the editor has overflowed. Its text must not be used then. */
bool editor_check(const Editor *editor, Error *error);

/* Replaces the text from byte `from` up to the cursor. */
void editor_replace(Editor *editor, size_t from, const char *text);

/* Moves the cursor or deletes. Returns false if the action is neither. */
bool editor_act(Editor *editor, Action action);

/* Draws the text. A focused editor shows its cursor, and scrolls to keep the cursor in sight. */
void editor_draw(const Editor *editor, Canvas *canvas, Rect line, bool focused);
