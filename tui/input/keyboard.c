/* Feeds the decoder from standard input. Curses does not read the keys, because it knows only the sequences
 * of the terminal that TERM names, and passes any other on as Esc and letters. */
#include "tui/input/keyboard.h"

#include <curses.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/calendar.h"
#include "common/number.h"

/* Here `sequence` is the name of a terminfo capability. */
static const TerminfoKey capabilities[] = {
    {"kcuu1", "Up"},     {"kcud1", "Down"},   {"kcub1", "Left"}, {"kcuf1", "Right"},
    {"khome", "Home"},   {"kend", "End"},     {"kpp", "PageUp"}, {"knp", "PageDown"},
    {"kich1", "Insert"}, {"kdch1", "Delete"}, {"kent", "Enter"}, {"kcbt", "Tab", MODIFIER_SHIFT}};

enum { FUNCTION_KEYS = 12 };

static void add_terminfo_key(Decoder *decoder, Arena *arena, TerminfoKey key)
{
    key.sequence = tigetstr(key.sequence);
    if (key.sequence && key.sequence[0] == '\033' && key.sequence[1])
        PUSH(arena, decoder->terminfo_keys, key);
}

void keyboard_open(Keyboard *keyboard, Arena *arena)
{
    Decoder *decoder = &keyboard->decoder;
    const char *delay = getenv("ESCDELAY"), *terminal = getenv("TERM");
    double milliseconds = 0;
    if (delay && number_parse(delay, &milliseconds))
        decoder->escape_seconds = milliseconds / 1000;
    decoder->sends_csi_arrows = terminal && text_starts(terminal, "putty");
    for (int i = 0; i < COUNT(capabilities); i++)
        add_terminfo_key(decoder, arena, capabilities[i]);
    for (int n = 1; n <= FUNCTION_KEYS; n++)
        add_terminfo_key(decoder, arena,
                         (TerminfoKey){arena_printf(arena, "kf%d", n), arena_printf(arena, "F%d", n)});
}

void keyboard_close(Keyboard *keyboard)
{
    decoder_close(&keyboard->decoder);
}

/* Returns whether any bytes were waiting. */
static bool receive(Keyboard *keyboard)
{
    char bytes[DECODER_BYTES];
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 0) <= 0)
        return false;
    ssize_t count = read(STDIN_FILENO, bytes, DECODER_BYTES - keyboard->decoder.count);
    if (count <= 0)
        return false;
    decoder_feed(&keyboard->decoder, bytes, (size_t)count);
    keyboard->heard_at = stopwatch();
    return true;
}

bool keyboard_read(Keyboard *keyboard, Input *input)
{
    /* An unfinished sequence is settled only when nothing more is waiting, however late this call is. */
    do {
        if (decoder_next(&keyboard->decoder, 0, input))
            return true;
    } while (receive(keyboard));
    return decoder_next(&keyboard->decoder, stopwatch() - keyboard->heard_at, input);
}

double keyboard_timeout(const Keyboard *keyboard)
{
    return fmax(0, keyboard->heard_at + decoder_patience(&keyboard->decoder) - stopwatch());
}
