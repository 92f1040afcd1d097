/* The one way to the screen. All text is UTF-8 here. What could steer the terminal is replaced, and in any
 * other locale the lines and bars turn into ASCII. */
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
    bool unicode, colour;
    bool faded; /* all is drawn quiet, for data that is old */
    Rect bounds;
    int cursor_x, cursor_y; /* -1 hides the cursor */
    Arena frame;            /* scratch, until the next canvas_begin */
} Canvas;

bool canvas_open(Canvas *canvas, Error *error);
void canvas_close(Canvas *canvas);

/* Takes up the terminal's size, and paints all of it afresh next time. */
void canvas_reset(Canvas *canvas);
void canvas_suspend(Canvas *canvas);

void canvas_begin(Canvas *canvas);
void canvas_end(Canvas *canvas);

/* Writes at the left of `line`, which then starts after the text. Text that is cut ends in an ellipsis. */
void canvas_write(const Canvas *canvas, Rect *line, Style style, const char *text);

/* Writes at the right of `line`, which then ends before the text. Text that does not fit is left out. */
void canvas_write_right(const Canvas *canvas, Rect *line, Style style, const char *text);

/* One cell. */
void canvas_put(const Canvas *canvas, int x, int y, Style style, const char *glyph);
void canvas_fill(const Canvas *canvas, Rect rect, Style style, const char *glyph);

/* An empty box. If `joined`, its top line is the bottom line of the box above. */
void canvas_box(const Canvas *canvas, Rect rect, bool joined);
