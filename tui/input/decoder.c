/* Finds where each key, mouse report and paste ends in the terminal's stream of bytes, and decodes it. */
#include "tui/input/decoder.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "tui/input/sequences.h"

#define ESC '\033'
#define PASTE_START "\033[200~"
#define PASTE_END "\033[201~"

/* A lone ESC is the Esc key almost at once. A sequence that has begun may be split by a slow link, and so
 * gets longer. A paste gets longest, because its remainder would act as keys. */
#define ESCAPE_SECONDS 0.025
#define SEQUENCE_SECONDS 0.5
#define PASTE_SECONDS 10.0

/* More of a paste than this is not kept. It is far more than a field takes, so the field refuses it whole. */
enum { LONGEST_PASTE = 1 << 20, LONGEST_KEY_SEQUENCE = 32 };

/* The undecoded bytes. Each decode function below returns how many of them it used, or 0 if it needs more. */
typedef struct {
    const char *at;
    size_t count;
    bool is_final; /* no more will be waited for */
} Bytes;

static bool starts_with(Bytes bytes, const char *text)
{
    return bytes.count >= strlen(text) && memcmp(bytes.at, text, strlen(text)) == 0;
}

static Bytes after(Bytes bytes, size_t count)
{
    return (Bytes){bytes.at + count, bytes.count - count, bytes.is_final};
}

/* Reads one character in the locale's encoding. A broken byte reads as UTF8_INVALID. */
static size_t read_character(Bytes bytes, uint32_t *character)
{
    wchar_t wide = 0;
    size_t length = mbrtowc(&wide, bytes.at, bytes.count, &(mbstate_t){0});
    if (length == (size_t)-2 && !bytes.is_final)
        return 0;
    *character = length <= bytes.count ? (uint32_t)wide : UTF8_INVALID;
    return length > 0 && length <= bytes.count ? length : 1;
}

static void set_key(Input *input, const char *key, int modifiers)
{
    if (!key || !*key)
        return;
    *input = (Input){INPUT_KEY, keys_modified(key, modifiers), keys_modified(key, 0)};
    input->typed[0] = (char)(key[1] ? '\0' : key[0]);
}

static size_t decode_character(Bytes bytes, int modifiers, Input *input)
{
    uint32_t character = UTF8_INVALID;
    size_t length = read_character(bytes, &character);
    set_key(input, keys_of_character(character).text, modifiers);
    if (!character_is_unsafe(character))
        utf8_encode(character, input->typed);
    return length;
}

/* Returns the length of a CSI or SS3 sequence. A byte that cannot belong to one ends it early. */
static size_t sequence_length(Bytes bytes)
{
    size_t fixed = starts_with(bytes, "\033[[") ? strlen("\033[[A") : 0;
    fixed = starts_with(bytes, "\033[M") ? strlen("\033[Mbxy") : fixed;
    if (fixed)
        return bytes.count >= fixed ? fixed : 0;
    bool only_digits = true;
    for (size_t i = 2; i < bytes.count; i++) {
        unsigned char byte = (unsigned char)bytes.at[i];
        if (byte < ' ' || byte > '~')
            return i;
        if (byte >= '@' || (byte == '$' && only_digits)) /* rxvt ends its shifted keys with $ */
            return i + 1;
        only_digits &= isdigit(byte) != 0;
    }
    return 0;
}

/* Takes a press of the left button or a turn of the wheel. The terminal counts x and y from 1. */
static void set_mouse(Input *input, long button, long x, long y)
{
    enum { MODIFIER_BITS = 28, WHEEL_UP = 64, WHEEL_DOWN = 65, FARTHEST = 100000 };
    button &= ~(long)MODIFIER_BITS;
    if (x < 1 || y < 1 || x > FARTHEST || y > FARTHEST ||
        (button && button != WHEEL_UP && button != WHEEL_DOWN))
        return;
    *input = (Input){button ? INPUT_WHEEL : INPUT_CLICK, .x = (int)x - 1, .y = (int)y - 1,
                     .turn = (button == WHEEL_DOWN) - (button == WHEEL_UP)};
}

/* Reads "<BUTTON;X;YM". A final m, which reports a release, is ignored. */
static void set_sgr_mouse(Input *input, char *text)
{
    long fields[3] = {0};
    for (int i = 0; i < COUNT(fields) && *text == (i ? ';' : '<'); i++)
        fields[i] = strtol(text + 1, &text, 10);
    if (*text == 'M')
        set_mouse(input, fields[0], fields[1], fields[2]);
}

static void set_sequence_key(Decoder *decoder, const char *sequence, int modifiers, Input *input)
{
    SequenceKey found = sequence_key(sequence);
    bool is_arrow = strlen(sequence) == 2 && strchr("ABCD", sequence[1]);
    decoder->sends_csi_arrows |= is_arrow && *sequence == '[';
    if (is_arrow && *sequence == 'O' && decoder->sends_csi_arrows)
        modifiers |= MODIFIER_CONTROL;
    set_key(input, found.key, found.modifiers | modifiers);
}

static size_t decode_terminfo_key(const Decoder *decoder, Bytes bytes, Input *input)
{
    EACH (const TerminfoKey, known, decoder->terminfo_keys)
        if (starts_with(bytes, known->sequence)) {
            set_key(input, known->key, known->modifiers);
            return strlen(known->sequence);
        }
    return 0;
}

/* Decodes a sequence that starts with ESC [ or ESC O. One that never ends is dropped. */
static size_t decode_sequence(Decoder *decoder, Bytes bytes, int modifiers, Input *input)
{
    char text[LONGEST_KEY_SEQUENCE] = "";
    const unsigned char *report = (const unsigned char *)bytes.at + 2;
    size_t length = sequence_length(bytes);
    if (!length)
        return bytes.is_final ? bytes.count : 0;
    if (length <= sizeof text)
        memcpy(text, bytes.at + 1, length - 1);
    if (starts_with(bytes, "\033[M"))
        set_mouse(input, report[1] - ' ', report[2] - ' ', report[3] - ' ');
    else if (starts_with(bytes, "\033[<"))
        set_sgr_mouse(input, text + 1);
    else
        set_sequence_key(decoder, text, modifiers, input);
    if (input->kind == INPUT_NONE)
        decode_terminfo_key(decoder, (Bytes){bytes.at, length}, input);
    return length;
}

/* Decodes ESC and a character, which is how a terminal sends Meta. */
static size_t decode_meta(Bytes bytes, Input *input)
{
    size_t length = decode_character(after(bytes, 1), MODIFIER_META, input);
    input->follows_esc = true;
    return length ? length + 1 : 0;
}

/* Skips a control string, such as a terminal's answer to a query, which ends in BEL or in ESC and a
 * backslash. If another control character comes first, the bytes were typed. */
static size_t skip_control_string(Bytes bytes, Input *input)
{
    size_t end = 2;
    while (end < bytes.count && (unsigned char)bytes.at[end] >= ' ')
        end++;
    Bytes rest = after(bytes, end);
    if (starts_with(rest, "\a") || starts_with(rest, "\033\\"))
        return end + (*rest.at == ESC ? 2 : 1);
    if (rest.count > 1 || (rest.count && *rest.at != ESC) || (bytes.is_final && bytes.count == 2))
        return decode_meta(bytes, input);
    return bytes.is_final ? bytes.count : 0;
}

static size_t decode_esc_key(Input *input)
{
    set_key(input, "Esc", 0);
    return 1;
}

/* Decodes two ESCs. rxvt and PuTTY send Meta with an arrow as ESC and then the arrow's own sequence. */
static size_t decode_double_escape(Decoder *decoder, Bytes bytes, Input *input)
{
    Bytes second = after(bytes, 1);
    if (second.count == 1 && !bytes.is_final)
        return 0;
    bool is_sequence = starts_with(second, "\033[") || starts_with(second, "\033O");
    if (!is_sequence || starts_with(second, PASTE_START) || starts_with(second, "\033[<") ||
        starts_with(second, "\033[M"))
        return decode_esc_key(input);
    size_t length = decode_sequence(decoder, second, MODIFIER_META, input);
    return length ? length + 1 : 0;
}

static size_t decode_escape(Decoder *decoder, Bytes bytes, Input *input)
{
    if (bytes.count == 1)
        return bytes.is_final ? decode_esc_key(input) : 0;
    char second = bytes.at[1];
    if (second == ESC)
        return decode_double_escape(decoder, bytes, input);
    if ((second == '[' || second == 'O') && (bytes.count > 2 || !bytes.is_final))
        return decode_sequence(decoder, bytes, 0, input);
    size_t known = decode_terminfo_key(decoder, bytes, input);
    if (known)
        return known;
    return second && strchr("]P_^", second) ? skip_control_string(bytes, input) : decode_meta(bytes, input);
}

static size_t start_paste(Decoder *decoder)
{
    arena_free(&decoder->paste_arena);
    decoder->paste = (Buffer){.arena = &decoder->paste_arena};
    decoder->is_pasting = true;
    return strlen(PASTE_START);
}

static void finish_paste(Decoder *decoder, Input *input)
{
    char *text = arena_text(&decoder->paste_arena, buffer_text(&decoder->paste));
    for (size_t end = strlen(text); end > 0 && text[end - 1] == '\n'; end--)
        text[end - 1] = '\0';
    *input = (Input){INPUT_PASTE, .joined_lines = strchr(text, '\n') != NULL};
    input->pasted = text_make_safe(text);
    decoder->is_pasting = false;
}

/* Adds a character to the paste. A run of line ends counts as one, and none is kept at the start. */
static void add_to_paste(Buffer *paste, uint32_t character)
{
    char encoded[5] = "?";
    bool ends_line = character == '\r' || character == '\n';
    if (paste->length >= LONGEST_PASTE ||
        (ends_line && (!paste->length || paste->bytes[paste->length - 1] == '\n')))
        return;
    if (ends_line || character == '\t' || !character_is_unsafe(character))
        utf8_encode(ends_line ? '\n' : character, encoded);
    buffer_add(paste, encoded);
}

static size_t decode_paste(Decoder *decoder, Bytes bytes, Input *input)
{
    size_t used = 0;
    while (used < bytes.count) {
        Bytes rest = after(bytes, used);
        uint32_t character = 0;
        if (starts_with(rest, PASTE_END)) {
            finish_paste(decoder, input);
            return used + strlen(PASTE_END);
        }
        bool may_be_end = rest.count < strlen(PASTE_END) && memcmp(rest.at, PASTE_END, rest.count) == 0;
        size_t length = may_be_end ? 0 : read_character(rest, &character);
        if (!length)
            break;
        add_to_paste(&decoder->paste, character);
        used += length;
    }
    if (bytes.is_final)
        finish_paste(decoder, input);
    return bytes.is_final ? bytes.count : used;
}

static size_t decode(Decoder *decoder, Bytes bytes, Input *input)
{
    if (decoder->is_pasting)
        return decode_paste(decoder, bytes, input);
    if (!bytes.count)
        return 0;
    if (starts_with(bytes, PASTE_START))
        return start_paste(decoder);
    /* A sequence that fills the whole buffer can never end. */
    bytes.is_final |= bytes.count == DECODER_BYTES;
    return *bytes.at == ESC ? decode_escape(decoder, bytes, input) : decode_character(bytes, 0, input);
}

size_t decoder_feed(Decoder *decoder, const char *bytes, size_t count)
{
    size_t room = DECODER_BYTES - decoder->count, taken = count < room ? count : room;
    memcpy(decoder->bytes + decoder->count, bytes, taken);
    decoder->count += taken;
    return taken;
}

bool decoder_next(Decoder *decoder, double silence, Input *input)
{
    size_t used = 0;
    do {
        *input = (Input){INPUT_NONE};
        used = decode(decoder, (Bytes){decoder->bytes, decoder->count, silence >= decoder_patience(decoder)},
                      input);
        decoder->count -= used;
        memmove(decoder->bytes, decoder->bytes + used, decoder->count);
    } while (used && input->kind == INPUT_NONE);
    return input->kind != INPUT_NONE;
}

double decoder_patience(const Decoder *decoder)
{
    double escape_seconds = decoder->escape_seconds > 0 ? decoder->escape_seconds : ESCAPE_SECONDS;
    if (decoder->is_pasting)
        return PASTE_SECONDS;
    if (!decoder->count)
        return INFINITY;
    bool only_escapes =
        decoder->count <= 2 && decoder->bytes[0] == ESC && decoder->bytes[decoder->count - 1] == ESC;
    return only_escapes ? escape_seconds : fmax(escape_seconds, SEQUENCE_SECONDS);
}

void decoder_close(Decoder *decoder)
{
    arena_free(&decoder->paste_arena);
}
