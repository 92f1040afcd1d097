/* The descriptor rows of the kinds of deal, and what is read, replaced and copied by them. */
#include "backend/formats/deal_table.h"
#include "backend/grid/deal_query.h"
#include "common/commands.h"
#include "tests/unit/test.h"

static Deal read_row(Arena *arena, const Case *grid, DealKind kind, const char *row)
{
    Words cells = {0};
    char *rest = arena_text(arena, row);
    Deal deal;
    Error *error = &(Error){0};
    for (const SheetColumn *column = deal_columns(arena, kind); column->name; column++)
        PUSH(arena, cells, rest ? strsep(&rest, ",") : "");
    ASSERT_OK(deal_read(arena, grid, kind, cells.items, at("12:00"), &deal, error));
    return deal;
}

static int count_in_force(Arena *arena, DealKind kind, const char *first, const char *second)
{
    const Case *grid = test_case(arena, (CaseText){0});
    Deal both[] = {read_row(arena, grid, kind, first), read_row(arena, grid, kind, second)};
    return deals_at(arena, (Deals){both, COUNT(both)}, BID_MARKET_RTM, at("12:00")).count;
}

TEST(every_kind_of_deal_has_a_row_a_word_and_a_case_file)
{
    bool is_read[DEAL_TABLE_COUNT + 1] = {0};
    for (int kind = 0; kind < DEAL_TABLE_COUNT; kind++) {
        const DealTraits *traits = &deal_traits[kind];
        const char *word = deal_kinds[kind].word, *file = case_file_names[CASE_DEALS + kind].word;
        ck_assert_msg(word && file, "kind %d lacks its word or its file", kind);
        ck_assert_str_eq(file, arena_printf(arena, "%s.csv", word));
        ck_assert_msg(traits->design && traits->span && traits->gate && traits->columns[0].name,
                      "%s lack a whole row in deal_kinds.c", word);
        ck_assert_msg(!traits->columns[MOST_DEAL_COLUMNS].name, "%s have too many columns", word);
        int order = traits->read_order;
        ck_assert_msg(order >= 1 && order <= DEAL_TABLE_COUNT && !is_read[order],
                      "%s need a read_order of their own", word);
        is_read[order] = true;
    }
}

TEST(the_command_that_a_kind_of_deal_names_exists)
{
    for (int kind = 0; kind < DEAL_TABLE_COUNT; kind++) {
        const char *name = deal_traits[kind].command;
        const Command *command = name ? command_find(commands, name) : NULL;
        ck_assert_msg(!name || (command && text_same(command->name, name)), "there is no command %s", name);
    }
}

TEST(no_two_columns_of_a_deal_fill_the_same_field)
{
    for (int kind = 0; kind < DEAL_TABLE_COUNT; kind++)
        EACH_DEAL_COLUMN (column, kind)
            for (const DealColumn *other = column + 1; other->name; other++)
                ck_assert_msg(column->offset != other->offset, "%s: %s and %s share a field",
                              deal_kinds[kind].word, column->name, other->name);
}

TEST(a_right_with_empty_cells_schedules_nothing_and_has_no_line_or_loss_share)
{
    Deal deal = read_row(arena, test_case(arena, (CaseText){0}), DEAL_RIGHT, "OLD,tor,B,C,40");
    ck_assert_str_eq(deal.right.name, "OLD");
    ck_assert_int_eq(deal.right.type, RIGHT_TOR);
    ck_assert_int_eq(deal.right.source_meter, 1);
    ck_assert_int_eq(deal.right.sink_meter, 2);
    ck_assert_double_eq(deal.right.mw, 40);
    ck_assert_double_eq(deal.right.scheduled_mw, 0);
    ck_assert_double_nan(deal.right.loss_share);
    ck_assert_int_eq(deal_line(&deal), NO_ONE);
    ck_assert_int_eq(deal.market, NO_ONE);
}

TEST(a_later_deal_replaces_only_one_for_the_same_thing)
{
    ck_assert_int_eq(count_in_force(arena, DEAL_MILEAGE, "A,reg-up,1,2", "A,reg-up,5,3"), 1);
    ck_assert_int_eq(count_in_force(arena, DEAL_MILEAGE, "A,reg-up,1,2", "A,reg-down,1,2"), 2);
    ck_assert_int_eq(count_in_force(arena, DEAL_TAG, "A,10,withdrawn", "A,5,declined"), 1);
    ck_assert_int_eq(count_in_force(arena, DEAL_RIGHT, "OLD,tor,A,C,40", "OLD,etc,B,C,10"), 1);
    ck_assert_int_eq(count_in_force(arena, DEAL_RIGHT, "OLD,tor,A,C,40", "NEW,tor,A,C,40"), 2);
    ck_assert_int_eq(count_in_force(arena, DEAL_CLAIM, "A,100,gas", "A,100,gas"), 2);
}

TEST(a_copy_of_a_deal_owns_its_name)
{
    Deal deal = read_row(arena, test_case(arena, (CaseText){0}), DEAL_RIGHT, "OLD,tor,B,C,40");
    Deal copy = deal_copy(arena, &deal);
    ck_assert_str_eq(copy.right.name, "OLD");
    ck_assert_ptr_ne(copy.right.name, deal.right.name);
}
