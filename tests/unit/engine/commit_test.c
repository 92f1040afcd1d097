/* Committing commands to the engine. */
#include "backend/engine/engine.h"
#include "tests/unit/test.h"

TEST(a_change_that_cannot_be_read_back_is_refused_and_not_journalled)
{
    CaseFiles files = test_files((CaseText){0});
    Engine *engine =
        engine_open(&(EngineOptions){":memory:", &files, .paused = true, .speed = 1}, &(Notes){arena}, error);
    Entries entries;
    ASSERT_OK(engine);
    Effect effect = {
        {CHANGE_OPEN, .record = record_new(RECORD_LOAD_CHANGE, between("13:00", "14:00"), "test")}};
    Entry entry = {.user = "test", .command = "sim load 10"};
    effect.change.record.id = 1;
    effect.change.record.load_change = (LoadChange){.mw = 10, .ramp_minutes = -5};
    ASSERT_FAILS(engine_commit(engine, &effect, entry, error), "could not read this change back");
    ASSERT_OK(engine_journal(engine, arena, 0, &entries, error));
    ck_assert_int_eq(entries.count, 0);

    effect.change.record.load_change.ramp_minutes = 5;
    ASSERT_OK(engine_commit(engine, &effect, entry, error));
    ck_assert_int_eq(engine_desk(engine)->records.count, 1);
    engine_close(engine);
}
