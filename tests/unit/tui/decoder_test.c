/* The sequences are those of each terminal's terminfo entry, and of the xterm, rxvt and PuTTY manuals. */
#include <locale.h>

#include "tests/unit/test.h"
#include "tui/input/decoder.h"

#define E "\033"

static void describe_waiting(Decoder *decoder, double silence, Buffer *seen)
{
    for (Input input; decoder_next(decoder, silence, &input);) {
        const char *text = input.name.text;
        if (input.kind == INPUT_PASTE)
            text = arena_printf(seen->arena, "paste(%s)", input.pasted);
        else if (input.kind != INPUT_KEY)
            text = arena_printf(seen->arena, "mouse(%d,%d,%d)", input.x, input.y, input.turn);
        buffer_join(seen, " ", text);
    }
}

/* Feeds the bytes `step` at a time, lets a minute pass, and returns what was decoded. */
static const char *decoded_by(Arena *arena, Decoder *decoder, const char *bytes, size_t step)
{
    Buffer seen = {.arena = arena};
    while (*bytes) {
        bytes += decoder_feed(decoder, bytes, strnlen(bytes, step));
        describe_waiting(decoder, 0, &seen);
    }
    describe_waiting(decoder, 60, &seen);
    decoder_close(decoder);
    return buffer_text(&seen);
}

/* Bytes must mean the same whether they come together or one by one. */
static void assert_decodes(Arena *arena, const char *bytes, const char *expected)
{
    ck_assert_str_eq(decoded_by(arena, &(Decoder){0}, bytes, DECODER_BYTES), expected);
    ck_assert_str_eq(decoded_by(arena, &(Decoder){0}, bytes, 1), expected);
}

TEST(home_and_end_are_read_in_every_terminals_form)
{
    assert_decodes(arena, E "[H" E "[F" E "OH" E "OF" E "[1~" E "[4~" E "[7~" E "[8~",
                   "Home End Home End Home End Home End");
}

TEST(f1_to_f4_are_read_in_every_terminals_form)
{
    assert_decodes(arena, E "OP" E "OQ" E "OR" E "OS", "F1 F2 F3 F4");
    assert_decodes(arena, E "[11~" E "[12~" E "[13~" E "[14~" E "[24~", "F1 F2 F3 F4 F12");
    assert_decodes(arena, E "[[A" E "[[B" E "[[C" E "[[D" E "[[E", "F1 F2 F3 F4 F5");
}

TEST(the_keypad_gives_its_digits_signs_and_enter)
{
    assert_decodes(arena, E "Op" E "Oy" E "Oj" E "Ok" E "Om" E "On" E "Oo" E "OM", "0 9 * + - . / Enter");
}

TEST(modifiers_are_read_as_xterm_and_rxvt_send_them)
{
    assert_decodes(arena, E "[1;5D" E "[1;2A" E "[1;3C" E "[3;5~" E "[1;5P" E "O5C" E "[Z",
                   "C-Left S-Up M-Right C-Delete C-F1 C-Right S-Tab");
    assert_decodes(arena, E "Od" E "[a" E "[7^" E "[8$" E E "[D", "C-Left S-Up C-Home S-End M-Left");
}

TEST(puttys_control_arrows_are_told_from_plain_ones_after_a_plain_one)
{
    assert_decodes(arena, E "OD" E "[D" E "OD", "Left Left C-Left");
}

TEST(an_unknown_sequence_is_ignored_whole)
{
    const char *unknown[] = {E "[99~",
                             E "[?1;2c",
                             E "[I",
                             E "[P",
                             E "[12;40R",
                             E "[?2004;1$y",
                             E "Oz",
                             E "[[Z",
                             E "[201~",
                             E "]11;rgb:00/00/00\a",
                             E "P>|XTerm(379)" E "\\",
                             E "[99999999999999999999999999999999999999;5~"};
    for (int i = 0; i < COUNT(unknown); i++)
        assert_decodes(arena, arena_printf(arena, "a%sb", unknown[i]), "a b");
    assert_decodes(arena, "a" E "[1;", "a");
    assert_decodes(arena, E "[1" E "[A", "Up");
}

TEST(a_lone_esc_acts_after_25_ms_but_a_split_sequence_waits_longer)
{
    Decoder decoder = {0};
    Input input;
    decoder_feed(&decoder, E, 1);
    ck_assert(!decoder_next(&decoder, 0.01, &input));
    ck_assert(decoder_next(&decoder, 0.03, &input));
    ck_assert_str_eq(input.name.text, "Esc");
    decoder_feed(&decoder, E "[1", 3);
    ck_assert(!decoder_next(&decoder, 0.3, &input));
    decoder_feed(&decoder, "~", 1);
    ck_assert(decoder_next(&decoder, 0, &input));
    ck_assert_str_eq(input.name.text, "Home");
}

TEST(esc_before_a_character_is_meta)
{
    assert_decodes(arena, E "x" E "\177" E E "q" E "P\r" E "O", "M-x M-Backspace Esc M-q M-P Enter M-O");
}

TEST(terminfo_adds_the_keys_of_other_terminals)
{
    Decoder decoder = {0};
    PUSH(arena, decoder.terminfo_keys, (TerminfoKey){E "\t", "Tab", MODIFIER_SHIFT});
    PUSH(arena, decoder.terminfo_keys, (TerminfoKey){E "[224z", "F1"});
    ck_assert_str_eq(decoded_by(arena, &decoder, E "\t" E "[224z", 1), "S-Tab F1");
}

TEST(the_mouse_is_read_in_both_forms_and_a_release_is_ignored)
{
    assert_decodes(arena, E "[<0;5;6M" E "[<0;5;6m" E "[<65;1;2M" E "[M %&" E "[M#%&" E "[M`!!",
                   "mouse(4,5,0) mouse(0,1,1) mouse(4,5,0) mouse(0,0,-1)");
}

TEST(a_paste_is_one_line_of_text_and_never_keys)
{
    assert_decodes(arena, "a" E "[200~y\r\nq\t" E "[A\003\r" E "[201~b", "a paste(y q ?[A?) b");
    assert_decodes(arena, E "[200~never\rended", "paste(never ended)");
    const char *text = arena_printf(arena, "%0*d", 3 * DECODER_BYTES, 0);
    const char *seen =
        decoded_by(arena, &(Decoder){0}, arena_printf(arena, E "[200~%s" E "[201~", text), DECODER_BYTES);
    ck_assert(strcmp(seen, arena_printf(arena, "paste(%s)", text)) == 0);
}

TEST(a_character_of_several_bytes_is_read_whole)
{
    const char *before = arena_text(arena, setlocale(LC_CTYPE, NULL));
    ck_assert_ptr_nonnull(setlocale(LC_CTYPE, "C.UTF-8"));
    assert_decodes(arena, "\u00F1\377x" E "[200~\u00F1" E "[201~", "\u00F1 x paste(\u00F1)");
    setlocale(LC_CTYPE, before);
}

TEST(any_bytes_are_used_up_in_the_end)
{
    static const char alphabet[] = E E E "[[O;<M~$]P\\\a012A\r\303";
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        Decoder decoder = {0};
        char bytes[24] = "";
        for (int i = 0; i < COUNT(bytes) - 1; i++)
            bytes[i] = alphabet[random_below(&seed, COUNT(alphabet) - 1)];
        decoded_by(arena, &decoder, bytes, 5);
        ck_assert_uint_eq(decoder.count, 0);
    }
}
