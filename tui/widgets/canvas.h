/* All drawing goes through the canvas. It takes UTF-8 text, and replaces any character that could control the
 * terminal. In a locale that is not UTF-8, lines and bars are drawn in ASCII. */
#pragma once

#include "common/error.h"
#include "views/view.h"

typedef struct {
    int x, y, width, height;
} Rect;

static inline bool rect_holds(Rect rect, int x, int y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

static inline Rect rect_inset(Rect rect, int x, int y)
{
    return (Rect){rect.x + x, rect.y + y, max_int(0, rect.width - 2 * x), max_int(0, rect.height - 2 * y)};
}

static inline Rect rect_line(Rect rect, int line)
{
    return (Rect){rect.x, rect.y + line, rect.width, 1};
}

typedef struct {
    Emphasis emphasis;
    bool reversed, underlined;
} Style;

#define STYLE(emphasis) ((Style){EMPHASIS_##emphasis})

typedef struct {
    struct screen *screen;
    bool unicode, colour, is_ansi;
    bool input_modes_on; /* bracketed paste has been turned on */
    bool faded;          /* everything is drawn dim, because the data is old or a dialog lies over it */
    Rect bounds;
    int cursor_x, cursor_y; /* -1 hides the cursor */
    Arena frame;            /* scratch memory, freed by the next canvas_begin */
} Canvas;

bool canvas_open(Canvas *canvas, Error *error);
void canvas_close(Canvas *canvas);

/* Reads the terminal's size again, and makes the next frame repaint everything. */
void canvas_reset(Canvas *canvas);

/* Gives the terminal back and stops the process, or its whole job as Control-Z would. Returns when it is
 * continued. */
void canvas_suspend(Canvas *canvas, bool whole_job);

void canvas_begin(Canvas *canvas);
void canvas_end(Canvas *canvas);

/* Writes at the left of `line`, which then starts after the text. Text that is cut ends in an ellipsis. */
void canvas_write(const Canvas *canvas, Rect *line, Style style, const char *text);

/* Writes at the right of `line`, which then ends before the text. Text that does not fit is left out. */
void canvas_write_right(const Canvas *canvas, Rect *line, Style style, const char *text);

/* canvas_put draws a glyph in one cell, and canvas_fill in every cell of a rectangle. */
void canvas_put(const Canvas *canvas, int x, int y, Style style, const char *glyph);
void canvas_fill(const Canvas *canvas, Rect rect, Style style, const char *glyph);

/* Draws an empty box. If `joined` is set, its top line is also the bottom line of the box above. */
void canvas_box(const Canvas *canvas, Rect rect, bool joined);
