/* The thresholds of materiality.h, on a system of 10,000 MW whose bids cost $500,000 an hour. So a change in
 * MW counts from 50 MW, and one in cost from $10,000 an hour. */
#include "backend/analysis/materiality.h"
#include "tests/unit/test.h"

static Findings findings_with(Arena *arena, KeyFigure figure, double value)
{
    Findings findings = {.arena = arena, .load_mw = 10000, .base_cost = 500000};
    findings.figures[figure] = value;
    return findings;
}

/* Returns the sentences on what has changed. */
static const char *changes(const Findings *first, Findings second)
{
    Buffer text = {.arena = first->arena};
    Fingerprint fingerprint;
    ck_assert(fingerprint_read(first->arena, fingerprint_write(first->arena, "7-100", first), &fingerprint,
                               &(Error){0}));
    ck_assert_str_eq(fingerprint.state, "7-100");
    materiality_compare(&second, &fingerprint);
    EACH (const Finding, finding, second.list)
        if (finding->kind == FINDING_CHANGED)
            buffer_join(&text, " ", finding->text);
    return buffer_text(&text);
}

static const char *change_of(Arena *arena, KeyFigure figure, double was, double is)
{
    Findings first = findings_with(arena, figure, was);
    return changes(&first, findings_with(arena, figure, is));
}

TEST(megawatts_must_move_by_a_quarter_and_by_half_a_percent_of_load)
{
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_UNMET_MW, 0, 49), "");
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_UNMET_MW, 0, 51),
                     "The load that is left unmet was 0 MW, and is now 51 MW.");
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_ADDED_OVERLOAD_MW, -1000, -760), "");
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_ADDED_OVERLOAD_MW, -1000, -740),
                     "The effect on overloads was -1,000 MW, and is now -740 MW.");
}

TEST(cost_must_move_by_half_and_by_two_percent_of_all_bid_cost)
{
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_ADDED_COST, 100, 10000), "");
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_ADDED_COST, 30000, 59000), "");
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_ADDED_COST, 30000, 61000),
                     "The cost was $30,000 an hour, and is now $61,000 an hour.");
}

TEST(any_change_of_the_load_to_be_switched_is_material)
{
    ck_assert_str_eq(change_of(arena, KEY_FIGURE_SHED_MW, -500, -500.1),
                     "The load to be switched was 500 MW, and is now 500.1 MW.");
}

TEST(a_warning_is_material_only_if_its_topic_is_new)
{
    Findings first = findings_with(arena, KEY_FIGURE_UNMET_MW, 0), same = first, more = first;
    findings_warn(&first, "trip of L1", "L1 trips by 13:30.");
    findings_warn(&same, "trip of L1", "L1 trips by 13:35.");
    findings_warn(&more, "trip of L2", "L2 trips by 13:30.");
    ck_assert_str_eq(changes(&first, same), "");
    ck_assert_str_eq(changes(&first, findings_with(arena, KEY_FIGURE_UNMET_MW, 0)), "");
    ck_assert_str_eq(changes(&first, more), "There is a new warning below: trip of L2.");
}

TEST(text_that_is_no_fingerprint_is_refused)
{
    Fingerprint fingerprint;
    ASSERT_FAILS(fingerprint_read(arena, "7-100", &fingerprint, error),
                 "is not the fingerprint of a preview");
    ASSERT_FAILS(fingerprint_read(arena, "7-100,0,0,x,0,0,0,0,0", &fingerprint, error), "expect: ");
}
