#include "tui/input/keys.h"

#define NCURSES_WIDECHAR 1
#include <ctype.h>
#include <curses.h>
#include <string.h>

#include "common/names.h"
#include "common/text.h"

enum { ESCAPE = 27, FUNCTION_KEYS = 12 };

static const struct {
    const char *name;
    int code;      /* from curses, or 0 */
    int character; /* or 0 */
} named_keys[] = {
    {"Enter", KEY_ENTER, '\r'},
    {"Enter", 0, '\n'},
    {"Esc", 0, ESCAPE},
    {"Tab", 0, '\t'},
    {"S-Tab", KEY_BTAB},
    {"Space", 0, ' '},
    {"Backspace", KEY_BACKSPACE, 127},
    {"Backspace", 0, '\b'},
    {"Delete", KEY_DC},
    {"Insert", KEY_IC},
    {"Up", KEY_UP},
    {"Down", KEY_DOWN},
    {"Left", KEY_LEFT},
    {"Right", KEY_RIGHT},
    {"Home", KEY_HOME},
    {"End", KEY_END},
    {"PageUp", KEY_PPAGE},
    {"PageDown", KEY_NPAGE},
};

/* False for a key that has no name. */
static bool name_key(bool is_code, int value, const char *prefix, Input *input)
{
    char base[16] = "";
    for (int i = 0; i < COUNT(named_keys); i++)
        if (value != 0 && value == (is_code ? named_keys[i].code : named_keys[i].character))
            snprintf(base, sizeof base, "%s", named_keys[i].name);
    if (is_code && value > KEY_F0 && value <= KEY_F(FUNCTION_KEYS))
        snprintf(base, sizeof base, "F%d", value - KEY_F0);
    if (!is_code && !*base && value < ' ')
        snprintf(base, sizeof base, "C-%c", tolower(value + '@'));
    if (!is_code && !character_is_unsafe((uint32_t)value))
        utf8_encode((uint32_t)value, input->typed);
    snprintf(input->name, sizeof input->name, "%s%s", prefix, *base ? base : input->typed);
    return *base || *input->typed;
}

/* Events that arrive together come as one key, so a quick click has its press behind its release. */
static bool read_mouse(Input *input)
{
    bool found = false;
    for (MEVENT event; getmouse(&event) == OK;) {
        int turn = (event.bstate & BUTTON5_PRESSED) ? 1 : (event.bstate & BUTTON4_PRESSED) ? -1 : 0;
        if (!turn && !(event.bstate & (BUTTON1_PRESSED | BUTTON1_CLICKED)))
            continue;
        *input =
            (Input){turn ? INPUT_WHEEL : INPUT_CLICK, .x = event.x, .y = event.y, .turn = input->turn + turn};
        found = true;
    }
    return found;
}

bool keys_read(Input *input)
{
    wint_t value = 0, following = 0;
    for (int status; (status = get_wch(&value)) != ERR;) {
        *input = (Input){INPUT_KEY};
        /* Meta is sent as an escape with the key right behind it. */
        int behind = status == OK && value == ESCAPE ? get_wch(&following) : ERR;
        if (behind == OK && following != ESCAPE)
            return name_key(false, (int)following, "M-", input) || name_key(false, ESCAPE, "", input);
        if (behind == OK)
            unget_wch((wchar_t)following);
        else if (behind == KEY_CODE_YES && following == KEY_BACKSPACE)
            return name_key(true, KEY_BACKSPACE, "M-", input);
        else if (behind == KEY_CODE_YES)
            ungetch((int)following);
        if (status == KEY_CODE_YES && value == KEY_MOUSE
                ? read_mouse(input)
                : name_key(status == KEY_CODE_YES, (int)value, "", input))
            return true;
    }
    return false;
}

static const char *base_name(Arena *arena, const char *text, Error *error)
{
    const char *rest = text;
    Names names = {0};
    int found = 0;
    if (*text && !character_is_unsafe(utf8_next(&rest)) && !*rest)
        return text;
    if (text_starts(text, "C-") && isalpha((unsigned char)text[2]) && !text[3]) {
        Input input = {0};
        name_key(false, toupper(text[2]) - '@', "", &input); /* C-i is Tab, and C-m is Enter */
        return arena_text(arena, input.name);
    }
    for (int i = 0; i < COUNT(named_keys); i++)
        names_add(&names, arena, named_keys[i].name);
    for (int n = 1; n <= FUNCTION_KEYS; n++)
        names_add(&names, arena, arena_printf(arena, "F%d", n));
    if (names_require(&names, "key", text, &found, error))
        return names.list.items[found];
    if (!names_nearest(text, &names.list))
        error_set(error, ERROR_REFUSED,
                  "unknown key '%.80s'; write one such as x, C-x, M-x, Enter or \"g g\"", text);
    return NULL;
}

const char *keys_spell(Arena *arena, const char *text, Error *error)
{
    bool meta = text_starts(text, "M-") && text[2];
    const char *base = base_name(arena, meta ? text + 2 : text, error);
    return base && meta ? arena_printf(arena, "M-%s", base) : base;
}
