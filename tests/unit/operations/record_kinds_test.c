/* Checks that every kind of record has a whole row in record_kinds, and what the rows say of each market. */
#include "backend/store/change_json.h"
#include "tests/unit/test.h"

TEST(every_kind_of_record_has_a_whole_row_with_a_word_of_its_own)
{
    Names words = {0};
    for (int kind = 0; kind < RECORD_KIND_COUNT; kind++) {
        const RecordKindInfo *row = &record_kinds[kind];
        ck_assert_msg(row->word && row->meaning && row->sequence && row->subject && row->binds,
                      "RecordKind %d lacks a whole row in record_kinds", kind);
        ck_assert_msg(names_add(&words, arena, row->word), "two kinds are stored as %s", row->word);
        ck_assert_msg(!row->members[MOST_RECORD_MEMBERS].name, "%s has too many members", row->word);
    }
}

/* Gives the member a value other than its fallback. */
static void fill(Record *record, const RecordMember *member, double number)
{
    if (member->type == MEMBER_FLAG)
        RECORD_FIELD(record, member, bool) = true;
    else if (member->type == MEMBER_TEXT)
        RECORD_FIELD(record, member, const char *) = "some text";
    else if (member->choices)
        RECORD_FIELD(record, member, int) = !member->fallback;
    else
        RECORD_FIELD(record, member, double) = number;
}

TEST(every_member_of_every_kind_of_record_survives_the_journal)
{
    const Case *grid = test_case(arena, (CaseText){0});
    for (RecordKind kind = 0; kind < RECORD_KIND_COUNT; kind++) {
        Change given = {CHANGE_OPEN, record_new(kind, between("14:00", "15:00"), "why")}, read;
        double number = 0.5;
        given.record.resource = record_kinds[kind].subject == SUBJECT_RESOURCE ? 2 : ALL_RESOURCES;
        const char *bare = change_write(arena, grid, &given);
        EACH_MEMBER (member, kind) {
            fill(&given.record, member, number++);
            const char *json = change_write(arena, grid, &given);
            ck_assert_str_ne(json, bare);
            ASSERT_OK(change_read(arena, grid, json, &read, error));
            ck_assert_str_eq(change_write(arena, grid, &read), json);
            bare = json;
        }
    }
}

TEST(an_appeal_lowers_the_real_time_forecast_and_leaves_the_day_ahead_one)
{
    Record appeal = record_new(RECORD_APPEAL, between("14:00", "15:00"), "why");
    Overrides overrides = {0};
    appeal.appeal.saved_mw = 40;
    record_add_overrides(&appeal, appeal.window, arena, &overrides);
    ck_assert(record_binds_market(&appeal, MARKET_RTD) && !record_binds_market(&appeal, MARKET_DAM));
    ck_assert_int_eq(overrides.count, 1);
    ck_assert_int_eq(overrides.items[0].kind, OVERRIDE_FORECAST);
    ASSERT_NEAR(overrides.items[0].mw, -40);
}

TEST(a_derate_to_zero_shows_its_figure_and_one_of_the_ramp_alone_shows_none)
{
    Record record = record_new(RECORD_DERATE, between("14:00", "15:00"), "why");
    record.derate.ramp_mw_per_min = 5;
    ck_assert(isnan(record_mw(&record)));
    record.derate.max_mw = 0;
    ck_assert(record_mw(&record) == 0);
}
