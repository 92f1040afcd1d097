#include "common/request.h"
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
