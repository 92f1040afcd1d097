/* Sets the terminal up through curses, and draws text, fills and boxes on it. */
#include "tui/widgets/canvas.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <langinfo.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

#include "common/text.h"
#include "tui/widgets/crash_restore.h"

enum { PAIR_WARNING = 1, PAIR_ALARM };

/* Turns bracketed paste on, and puts the arrows and the keypad in their normal modes. In application mode,
 * PuTTY's keypad would send the sequences of F1 to F4. */
#define INPUT_MODES_ON "\033[?2004h\033[?1l\033>"
#define INPUT_MODES_OFF "\033[?2004l"

/* Sets the modes that curses does not manage. A terminal that does not take ANSI sequences is left alone. */
static void set_input_modes(Canvas *canvas, bool on)
{
    const char *sequence = on ? INPUT_MODES_ON : INPUT_MODES_OFF;
    if (canvas->is_ansi && canvas->input_modes_on != on &&
        write(STDOUT_FILENO, sequence, strlen(sequence)) > 0)
        canvas->input_modes_on = on;
}

/* Gives the terminal back as the shell had it. The next frame takes it again. */
static void release_terminal(Canvas *canvas)
{
    set_input_modes(canvas, false);
    endwin();
}

bool canvas_open(Canvas *canvas, Error *error)
{
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    *canvas = (Canvas){.unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0};
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return FAIL_AS(error, ERROR_USAGE, "the console needs a terminal; gridcon --help lists the commands");
    crash_restore_arm();
    canvas->screen = newterm(NULL, stdout, stdin);
    if (!canvas->screen || !tigetstr("cup")) {
        canvas_close(canvas);
        return FAIL(error, "the terminal type '%s' cannot show the console; set TERM",
                    terminal ? terminal : "");
    }
    canvas->is_ansi = text_starts(tigetstr("cup"), "\033[");
    raw();
    noecho();
    nonl();
    typeahead(-1);
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    canvas->colour = has_colors() && !(no_colour && *no_colour) && start_color() == OK;
    if (canvas->colour) {
        short background = use_default_colors() == OK ? -1 : COLOR_BLACK;
        init_pair(PAIR_WARNING, COLOR_YELLOW, background);
        init_pair(PAIR_ALARM, COLOR_RED, background);
    }
    return true;
}

void canvas_close(Canvas *canvas)
{
    if (canvas->screen) {
        release_terminal(canvas);
        delscreen(canvas->screen);
    }
    arena_free(&canvas->frame);
    canvas->screen = NULL;
}

void canvas_reset(Canvas *canvas)
{
    struct winsize size;
    release_terminal(canvas); /* the next frame then sets the modes again, which a shell may have changed */
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row && size.ws_col)
        resize_term(size.ws_row, size.ws_col);
    clearok(curscr, TRUE);
    canvas->bounds = (Rect){0, 0, COLS, LINES};
}

void canvas_suspend(Canvas *canvas, bool whole_job)
{
    sigset_t stop, before;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTSTP);
    release_terminal(canvas);
    kill(whole_job ? 0 : getpid(), SIGTSTP);
    /* The loop keeps the signal blocked, so the process stops here. */
    sigprocmask(SIG_UNBLOCK, &stop, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
    canvas_reset(canvas);
}

void canvas_begin(Canvas *canvas)
{
    arena_free(&canvas->frame);
    canvas->bounds = (Rect){0, 0, COLS, LINES};
    canvas->cursor_x = canvas->cursor_y = -1;
    canvas->faded = false;
    erase();
}

void canvas_end(Canvas *canvas)
{
    curs_set(canvas->cursor_x >= 0);
    move(max_int(0, canvas->cursor_y), max_int(0, canvas->cursor_x));
    refresh();
    set_input_modes(canvas, true);
}

static void use_style(const Canvas *canvas, Style style)
{
    static const attr_t with_colour[] = {A_NORMAL, A_DIM, A_BOLD, A_NORMAL, A_BOLD};
    static const attr_t without[] = {A_NORMAL, A_DIM, A_BOLD, A_BOLD, A_BOLD};
    Emphasis emphasis = canvas->faded ? EMPHASIS_QUIET : style.emphasis;
    attr_t attributes = (canvas->colour ? with_colour : without)[emphasis];
    short pair = (short)(emphasis == EMPHASIS_ALARM     ? PAIR_ALARM
                         : emphasis == EMPHASIS_WARNING ? PAIR_WARNING
                                                        : 0);
    attr_set(attributes | (style.reversed ? A_REVERSE : 0) | (style.underlined ? A_UNDERLINE : 0),
             canvas->colour ? pair : 0, NULL);
}

static wchar_t displayable(const Canvas *canvas, uint32_t character)
{
    static const wchar_t drawn[] = L"━─│┌┐└┘├┤┼╭╮╰╯┈┊·•▁▂▃▄▅▆▇█…↑↓";
    static const char plain[] = "=-|+++++++..''.:o*_.,-=+*#~^v";
    _Static_assert(COUNT(drawn) == COUNT(plain), "each glyph has its stand-in");
    if (character_is_unsafe(character))
        return L'?';
    if (character < 0x80 || (canvas->unicode && wcwidth((wchar_t)character) >= 0))
        return (wchar_t)character;
    const wchar_t *found = wcschr(drawn, (wchar_t)character);
    if (found)
        return (wchar_t)plain[found - drawn];
    return wctob(character) != EOF ? (wchar_t)character : L'?';
}

void canvas_write(const Canvas *canvas, Rect *line, Style style, const char *text)
{
    bool cut = text_width(text) > line->width;
    use_style(canvas, style);
    bool on_screen = move(line->y, line->x) == OK;
    while (on_screen && *text && line->width > 0) {
        uint32_t character = utf8_next(&text);
        int width = character_width(character);
        if (cut && width >= line->width) {
            character = L'…';
            width = 1;
            text = "";
        }
        addnwstr(&(wchar_t){displayable(canvas, character)}, 1);
        line->x += width;
        line->width -= width;
    }
}

void canvas_write_right(const Canvas *canvas, Rect *line, Style style, const char *text)
{
    int width = text_width(text);
    if (width > line->width)
        return;
    line->width -= width;
    canvas_write(canvas, &(Rect){line->x + line->width, line->y, width, 1}, style, text);
}

void canvas_put(const Canvas *canvas, int x, int y, Style style, const char *glyph)
{
    canvas_fill(canvas, (Rect){x, y, 1, 1}, style, glyph);
}

void canvas_fill(const Canvas *canvas, Rect rect, Style style, const char *glyph)
{
    cchar_t cell;
    attr_t attributes = 0;
    short pair = 0;
    use_style(canvas, style);
    wattr_get(stdscr, &attributes, &pair, NULL);
    setcchar(&cell, (wchar_t[]){displayable(canvas, utf8_next(&glyph)), 0}, attributes, pair, NULL);
    for (int y = rect.y; y < rect.y + rect.height && rect.width > 0; y++)
        mvhline_set(y, rect.x, &cell, rect.width);
}

void canvas_box(const Canvas *canvas, Rect rect, bool joined)
{
    int right = rect.x + rect.width - 1, bottom = rect.y + rect.height - 1;
    if (rect.width < 2 || rect.height < 2)
        return;
    canvas_fill(canvas, rect_inset(rect, 1, 1), STYLE(NONE), " ");
    canvas_fill(canvas, rect_line(rect, 0), STYLE(QUIET), "─");
    canvas_fill(canvas, rect_line(rect, rect.height - 1), STYLE(QUIET), "─");
    canvas_fill(canvas, (Rect){rect.x, rect.y, 1, rect.height}, STYLE(QUIET), "│");
    canvas_fill(canvas, (Rect){right, rect.y, 1, rect.height}, STYLE(QUIET), "│");
    canvas_put(canvas, rect.x, rect.y, STYLE(QUIET), joined ? "├" : "┌");
    canvas_put(canvas, right, rect.y, STYLE(QUIET), joined ? "┤" : "┐");
    canvas_put(canvas, rect.x, bottom, STYLE(QUIET), "└");
    canvas_put(canvas, right, bottom, STYLE(QUIET), "┘");
}
