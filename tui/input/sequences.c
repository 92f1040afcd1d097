/* Maps the CSI (ESC [) and SS3 (ESC O) sequences that keys send to the names of the keys. */
#include "tui/input/sequences.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tui/input/keys.h"

/* The keys that send ESC [ NUMBER ~. rxvt has its own numbers for Home and End. */
static const char *const numbered_keys[] = {
    [1] = "Home",     [2] = "Insert", [3] = "Delete", [4] = "End",  [5] = "PageUp",
    [6] = "PageDown", [7] = "Home",   [8] = "End",    [11] = "F1",  [12] = "F2",
    [13] = "F3",      [14] = "F4",    [15] = "F5",    [17] = "F6",  [18] = "F7",
    [19] = "F8",      [20] = "F9",    [21] = "F10",   [23] = "F11", [24] = "F12"};

/* The keys that send ESC [ LETTER or ESC O LETTER. */
static const char *const lettered_keys[128] = {
    ['A'] = "Up",   ['B'] = "Down", ['C'] = "Right", ['D'] = "Left", ['F'] = "End",
    ['H'] = "Home", ['P'] = "F1",   ['Q'] = "F2",    ['R'] = "F3",   ['S'] = "F4"};

/* The keypad in application mode sends ESC O LETTER. */
static const char *const keypad_keys[128] = {
    ['M'] = "Enter", ['X'] = "=", ['j'] = "*", ['k'] = "+", ['l'] = ",", ['m'] = "-",
    ['n'] = ".",     ['o'] = "/", ['p'] = "0", ['q'] = "1", ['r'] = "2", ['s'] = "3",
    ['t'] = "4",     ['u'] = "5", ['v'] = "6", ['w'] = "7", ['x'] = "8", ['y'] = "9"};

/* The parts of ESC [ FIRST ; SECOND FINAL. A number that is left out is 0. */
typedef struct {
    long first, second;
    unsigned char final;
} Fields;

static bool read_fields(const char *text, Fields *fields)
{
    char *end = (char *)text;
    fields->first = isdigit((unsigned char)*end) ? strtol(end, &end, 10) : 0;
    fields->second = *end == ';' && isdigit((unsigned char)end[1]) ? strtol(end + 1, &end, 10) : 0;
    fields->final = (unsigned char)*end;
    return fields->final && fields->final < COUNT(lettered_keys) && !end[1];
}

/* xterm sends one more than the bits of the modifiers. It has two bits for Meta, and lock keys add others. */
static int xterm_modifiers(long code)
{
    enum { SECOND_META = 8 };
    long bits = code > 0 ? code - 1 : 0;
    return (int)(bits & (MODIFIER_SHIFT | MODIFIER_META | MODIFIER_CONTROL)) |
           ((bits & SECOND_META) ? MODIFIER_META : 0);
}

/* In place of the final ~, rxvt sends $ for Shift, ^ for Control and @ for both. */
static SequenceKey numbered_key(Fields fields)
{
    int shift = strchr("$@", fields.final) ? MODIFIER_SHIFT : 0,
        control = strchr("^@", fields.final) ? MODIFIER_CONTROL : 0;
    return (SequenceKey){fields.first < COUNT(numbered_keys) ? numbered_keys[fields.first] : NULL,
                         xterm_modifiers(fields.second) | shift | control};
}

static SequenceKey csi_key(Fields fields)
{
    bool is_bare = !fields.first && !fields.second;
    if (strchr("~$^@", fields.final))
        return numbered_key(fields);
    if (is_bare && fields.final == 'Z')
        return (SequenceKey){"Tab", MODIFIER_SHIFT};
    if (is_bare && strchr("abcd", fields.final)) /* rxvt's Shift-arrows */
        return (SequenceKey){lettered_keys[toupper(fields.final)], MODIFIER_SHIFT};
    /* F1 to F4 take this form only with a modifier: a bare ESC [ P is the Linux console's Pause key. */
    if (fields.first > 1 || (fields.final >= 'P' && fields.second < 2))
        return (SequenceKey){0};
    return (SequenceKey){lettered_keys[fields.final], xterm_modifiers(fields.second)};
}

static SequenceKey ss3_key(Fields fields)
{
    if (strchr("abcd", fields.final)) /* rxvt's Control-arrows */
        return (SequenceKey){lettered_keys[toupper(fields.final)], MODIFIER_CONTROL};
    if (keypad_keys[fields.final])
        return (SequenceKey){keypad_keys[fields.final]};
    return (SequenceKey){lettered_keys[fields.final],
                         xterm_modifiers(fields.second ? fields.second : fields.first)};
}

SequenceKey sequence_key(const char *sequence)
{
    Fields fields;
    /* The Linux console sends F1 to F5 as ESC [ [ A to ESC [ [ E. */
    if (strncmp(sequence, "[[", 2) == 0 && sequence[2] >= 'A' && sequence[2] <= 'E')
        return (SequenceKey){numbered_keys[11 + sequence[2] - 'A']};
    if ((*sequence != '[' && *sequence != 'O') || !read_fields(sequence + 1, &fields))
        return (SequenceKey){0};
    return *sequence == '[' ? csi_key(fields) : ss3_key(fields);
}
