/* Tests safe text, the formats of numbers, and how tables are selected, rendered and sent. */
#include "common/render.h"
#include "common/wire.h"
#include "common/words.h"
#include "tests/unit/test.h"

TEST(nothing_that_steers_a_terminal_survives)
{
    ck_assert_str_eq(text_make_safe(arena_text(arena, "a\033[2J\tb\xC2\x9B\xFF\u00E9")), "a?[2J b??\u00E9");
}

TEST(halves_round_away_from_zero_and_there_is_no_minus_zero)
{
    ck_assert_str_eq(arena_text(arena, number_grouped(1234.565, 2).text), "1,234.57");
    ck_assert_str_eq(arena_text(arena, number_grouped(-0.004, 2).text), "0.00");
    ck_assert_str_eq(arena_text(arena, number_plain(-1500.5, 0, 4).text), "-1500.5");
}

TEST(any_word_reads_back_from_its_quoted_form)
{
    const char *pieces[] = {"a", " ", "\"", "'", "\\", "\t", "\u00A0", "#"};
    uint64_t seed = 1;
    for (int trial = 0; trial < 500; trial++) {
        Buffer word = {.arena = arena};
        Words words;
        for (int length = random_below(&seed, 6); length > 0; length--)
            buffer_add(&word, pieces[random_below(&seed, COUNT(pieces))]);
        ASSERT_OK(words_split(arena, word_quoted(arena, buffer_text(&word)), &words, error));
        ck_assert_int_eq(words.count, 1);
        ck_assert_str_eq(words.items[0], buffer_text(&word));
    }
}

static Reply sample_reply(Arena *arena)
{
    static const Column columns[] = {{"unit"}, {"mw", COLUMN_MW}};
    Reply reply = reply_new(arena);
    TABLE_START(&reply.table, columns);
    TABLE_ADD(&reply.table, cell_text("G10"), cell_number(1500));
    TABLE_ADD(&reply.table, cell_text("=a,\"b\""), cell_empty());
    TABLE_ADD(&reply.table, cell_text("G9"), cell_number(-2.25));
    return reply;
}

TEST(csv_quotes_what_it_must_and_disarms_formulas)
{
    Reply reply = sample_reply(arena);
    Buffer out = {.arena = arena};
    render_csv(&reply.table, &out);
    ck_assert_str_eq(out.bytes, "unit,mw\nG10,1500.0\n\"'=a,\"\"b\"\"\",\nG9,-2.25\n");
}

TEST(a_table_is_filtered_then_sorted_then_cut)
{
    Table table = sample_reply(arena).table;
    ASSERT_OK(table_select(&table, (Selection){"g", "unit", 0, 1}, error));
    ck_assert_str_eq(row_text((Row){&table, 0}, "unit"), "G9");
    ck_assert_int_eq(table.omitted, 1);
    ASSERT_FAILS(table_select(&table, (Selection){.sort = "-unti"}, error), "did you mean 'unit'");
}

TEST(a_reply_crosses_the_wire_whole_and_safe)
{
    Reply sent = sample_reply(arena), got = reply_new(arena);
    TABLE_ADD(&sent.table, cell_text("\033]0;x\a"), cell_number(0));
    ASSERT_OK(wire_read_reply(wire_write_reply(arena, &sent), &got, error));
    ck_assert_double_eq(row_number((Row){&got.table, 2}, "mw"), -2.25);
    ck_assert(cell_is_empty(row_cell((Row){&got.table, 1}, "mw")));
    ck_assert_str_eq(row_text((Row){&got.table, 3}, "unit"), "?]0;x?");
}
