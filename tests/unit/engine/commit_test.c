/* Committing commands to the engine. */
#include <stdlib.h>
#include <unistd.h>

#include "backend/engine/engine.h"
#include "tests/unit/test.h"

TEST(a_change_that_cannot_be_read_back_is_refused_and_not_journalled)
{
    char db[] = "/tmp/gridcon-commit-XXXXXX";
    ck_assert_int_eq(close(mkstemp(db)), 0);
    CaseFiles files = test_files((CaseText){0});
    Engine *engine =
        engine_open(&(EngineOptions){db, &files, .paused = true, .speed = 1}, &(Notes){arena}, error);
    Entries entries;
    ASSERT_OK(engine);
    Submission submission = {.part = PRODUCT_ENERGY,
                             .bid = {.market = BID_MARKET_RTM, .window = between("13:00", "14:00")}};
    Effect effect = {{CHANGE_BIDS, .bids = {&submission, 1}}};
    Entry entry = {.user = "test", .command = "bid enter A"};
    ASSERT_FAILS(engine_commit(engine, &effect, entry, error),
                 "could not read this change back: a bid has no steps");
    ASSERT_OK(engine_journal(engine, arena, 0, &entries, error));
    ck_assert_int_eq(entries.count, 0);

    PUSH(arena, submission.bid.steps, (BidStep){400, 25});
    ASSERT_OK(engine_commit(engine, &effect, entry, error));
    ck_assert_int_eq(engine_desk(engine)->bids.count, 1);
    engine_close(engine);
    unlink(db);
}
