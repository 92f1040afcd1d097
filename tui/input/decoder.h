/* Turns the bytes that a terminal sends into keys, clicks and pastes. It does no I/O: keyboard.c feeds it.
 *
 * An escape sequence is read to its end before it is looked up, so one that is unknown is ignored whole. Text
 * between the marks of a bracketed paste is never read as keys. */
#pragma once

#include "common/text.h"
#include "tui/input/keys.h"

typedef struct {
    enum { INPUT_NONE, INPUT_KEY, INPUT_CLICK, INPUT_WHEEL, INPUT_PASTE } kind;
    KeyName name;       /* of the key, with its modifiers */
    KeyName base;       /* of the same key without them */
    char typed[5];      /* the key's character, if it can be typed into text */
    bool follows_esc;   /* the key is named as Meta, but may have been Esc and then `base`, typed quickly */
    int x, y;           /* where the mouse is, from 0 */
    int turn;           /* notches of the wheel; up is negative */
    const char *pasted; /* one line of safe text, which lasts until the next paste */
    bool joined_lines;  /* the paste held several lines */
} Input;

/* A key that the terminal's terminfo entry describes. */
typedef struct {
    const char *sequence, *key;
    int modifiers;
} TerminfoKey;

enum { DECODER_BYTES = 4096 };

/* A zeroed Decoder is ready for use. */
typedef struct {
    char bytes[DECODER_BYTES]; /* received and not yet decoded */
    size_t count;
    double escape_seconds;           /* how long an ESC waits for the rest of a sequence; 0 for the default */
    LIST(TerminfoKey) terminfo_keys; /* for the sequences that sequences.c does not know */
    /* PuTTY sends Control-arrows as ESC O A to ESC O D, which other terminals use for plain arrows. They are
     * read as Control-arrows once the terminal is known to send plain arrows as ESC [ A to ESC [ D. */
    bool sends_csi_arrows;
    bool is_pasting;
    Arena paste_arena;
    Buffer paste;
} Decoder;

/* Adds bytes, and returns how many there was room for. */
size_t decoder_feed(Decoder *decoder, const char *bytes, size_t count);

/* Takes the next input, or returns false if none is complete. `silence` is the seconds since the last byte
 * came. An unfinished sequence is settled once that reaches decoder_patience(). */
bool decoder_next(Decoder *decoder, double silence, Input *input);

/* Returns the seconds of silence after which the unfinished input is settled, or INFINITY if there is none.
 */
double decoder_patience(const Decoder *decoder);

void decoder_close(Decoder *decoder);
