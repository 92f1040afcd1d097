/* Tests the command table, and how command lines are parsed, refused and written back. */
#include "common/request.h"
#include "common/text.h"
#include "common/words.h"
#include "tests/unit/test.h"

TEST(a_command_reads_back_from_its_line)
{
    Request request;
    ASSERT_OK(request_parse_line(arena, "ED issue C --to 15:00 --reason='too hot' --type PMAX_TEST --min 150",
                                 &request, error));
    ck_assert_str_eq(request_line(arena, &request),
                     "ed issue C --min 150 --type pmax-test --reason \"too hot\" --to 15:00");
}

TEST(figures_and_shares_are_taken_as_the_screens_write_them)
{
    Request request;
    ASSERT_OK(request_parse_line(arena, "curtail plan 1,250.5 --deficiency 'N=1,300,EAST=2, BIG BAY=3 S=4,'",
                                 &request, error));
    ck_assert_double_eq(request_number(&request, "mw", 0), 1250.5);
    ck_assert_str_eq(request_line(arena, &request), "curtail plan 1,250.5 --deficiency N=1,300 --deficiency "
                                                    "EAST=2 --deficiency \"BIG BAY=3\" --deficiency S=4");
    ASSERT_FAILS(request_parse_line(arena, "curtail plan 1,25", &request, error), "is not a number");
}

TEST(a_bad_command_names_its_cause_and_the_nearest_word)
{
    const struct {
        const char *line, *cause;
        ErrorKind kind;
    } cases[] = {
        {"notcies", "did you mean 'notices'", ERROR_USAGE},
        {"curtail", "choose from curtail list, curtail plan", ERROR_USAGE},
        {"prices rtd --nod X", "did you mean '--node'", ERROR_USAGE},
        {"notice issue eea1", "--reason is missing", ERROR_USAGE},
        {"ed issue C --min 1 --max 2 --type as-test --reason x --to 1:00", "exactly one of", ERROR_USAGE},
        {"notice issue eae1 --reason x", "did you mean 'eea1'", ERROR_REFUSED},
        {"curtail plan nan", "is not a number", ERROR_REFUSED},
        {"curtail plan 5 --deficiency NORTH", "AREA=MW", ERROR_REFUSED},
        {"sim step 1.5", "whole number", ERROR_REFUSED},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        ASSERT_FAILS(request_parse_line(arena, cases[i].line, &(Request){0}, error), cases[i].cause);
        ck_assert_int_eq(error->kind, cases[i].kind);
    }
}

TEST(every_command_is_noun_verb_and_no_two_share_a_spelling)
{
    EACH_COMMAND (command, commands) {
        const char *spelling = command_spelling(command),
                   *verb = command_verb(spelling, command_noun(arena, spelling));
        ck_assert_msg(verb && !strchr(verb, ' '), "'%s' needs a .noun_verb", spelling);
        ck_assert_msg(command_find(commands, spelling) == command, "'%s' is taken", spelling);
        ck_assert_msg(command_find(commands, command->name) == command, "'%s' is taken", command->name);
    }
}

TEST(the_groups_hold_the_whole_table_in_its_order)
{
    const Command *expected = commands;
    for (const CommandGroup *group = command_groups; group->name; group++)
        for (const Command *command = group->commands; command->name; command++) {
            ck_assert_ptr_eq(command, expected);
            expected = command_after(command);
        }
    ck_assert_ptr_null(expected);
}

/* "note add" would change what `note add` has always done, which is to write the note "add". */
TEST(no_verb_takes_the_place_of_an_older_commands_operand)
{
    EACH_COMMAND (command, commands) {
        const char *noun = command_noun(arena, command_spelling(command));
        const Command *older = command_find(commands, noun);
        const Parameter *first = older ? older->parameters[0] : NULL;
        /* `batch` has had its verb from the start, so a file named "give" was always written ./give. */
        if (!first || !first->positional || !first->required || older->is_batch)
            continue;
        ck_assert_msg(first->kind == VALUE_NUMBER ||
                          (first->choices &&
                           choice_find(first->choices, command_verb(command_spelling(command), noun)) < 0),
                      "'%s' hides an operand of '%s'", command_spelling(command), noun);
    }
}

TEST(each_kind_of_name_reads_well_after_there_are_no)
{
    static const char *const articles[] = {"the ", "a ", "an ", "every ", "all "};
    for (const Choice *kind = names_kinds; kind->word; kind++)
        for (int i = 0; i < COUNT(articles); i++)
            ck_assert_msg(!text_starts(kind->meaning, articles[i]), "There are no %s.", kind->meaning);
}

TEST(an_error_that_is_too_long_keeps_its_place_and_its_cause_in_whole_characters)
{
    Buffer middle = {arena};
    for (int i = 0; i < ERROR_BYTES; i++)
        buffer_add(&middle, "é");
    error_set(error, ERROR_REFUSED, "'%s' is the cause", middle.bytes);
    error_locate(error, "file", 7);
    ck_assert(text_starts(error->message, "file:7: 'é") && text_ends(error->message, "é' is the cause"));
    ck_assert(text_is_safe(error->message) && !strchr(error->message, '?'));
    ASSERT_HAS(error->message, "bytes left out]");
}

TEST(the_last_word_starts_after_the_last_space_outside_quotes)
{
    ck_assert_uint_eq(words_last_start("note \"two words"), 5);
    ck_assert_uint_eq(words_last_start("note 'a\\' b"), 10);
    ck_assert_uint_eq(words_last_start("note a\\ b"), 5);
    ck_assert_uint_eq(words_last_start("note "), 5);
}
