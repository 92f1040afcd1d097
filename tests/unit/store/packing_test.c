/* Tests that outcomes and changes are stored and read back exactly. */
#include "backend/store/change_json.h"
#include "backend/store/packing.h"
#include "tests/unit/test.h"

static Outcome random_outcome(Arena *arena, const Case *grid, uint64_t *seed)
{
    Outcome outcome = outcome_new(arena, grid, 0);
    double *lists[] = {outcome.lmp, outcome.energy, outcome.loss, outcome.mw};
    for (int list = 0; list < COUNT(lists); list++)
        for (int i = 0; i < 3; i++)
            lists[list][i] = random_below(seed, 2) ? published(random_between(seed, -1e6, 1e6))
                             : i                   ? lists[list][i - 1]
                                                   : 0;
    outcome.required_mw = published(random_between(seed, 0, 1e4));
    PUSH(arena, outcome.constraints, (Constraint){0, -450, 450, published(random_between(seed, 0, 1500))});
    outcome.states[1] = (UnitState){at("13:00"), 12.5, 3, 40, 2, .heading = -1, .status = UNIT_OFF};
    PUSH(arena, outcome.awards, (Award){2, {[SERVICE_SPIN] = 7.25}, 1.5});
    PUSH(arena, outcome.procurements, (Procurement){0, SERVICE_SPIN, 9, 1.75, 100});
    PUSH(arena, outcome.ruc_awards, (RucAward){1, 30, 2});
    PUSH(arena, outcome.mitigations, (Mitigation){2, 55});
    return outcome;
}

TEST(an_outcome_is_stored_exactly)
{
    Case *grid = test_case(arena, (CaseText){0});
    uint64_t seed = 4;
    for (int trial = 0; trial < 300; trial++) {
        Outcome original = random_outcome(arena, grid, &seed), read;
        Buffer packed = outcome_pack(arena, grid, &original);
        ck_assert(outcome_unpack(arena, grid, packed.bytes, packed.length, &read));
        for (int i = 0; i < 3; i++)
            ck_assert(read.lmp[i] == original.lmp[i] && read.energy[i] == original.energy[i] &&
                      read.loss[i] == original.loss[i] && read.mw[i] == original.mw[i]);
        ck_assert_double_eq(read.required_mw, original.required_mw);
        ck_assert_double_eq(read.constraints.items[0].shadow_price,
                            original.constraints.items[0].shadow_price);
    }
}

TEST(states_awards_and_mitigations_are_stored)
{
    Case *grid = test_case(arena, (CaseText){0});
    Outcome original = random_outcome(arena, grid, &(uint64_t){6}), read;
    Buffer packed = outcome_pack(arena, grid, &original);
    ck_assert(outcome_unpack(arena, grid, packed.bytes, packed.length, &read));
    UnitState state = read.states[1];
    ck_assert(state.since == at("13:00") && state.stored_mwh == 12.5 && state.used_mwh == 3 &&
              state.block_mw == 40 && state.starts == 2 && state.heading == -1 && state.status == UNIT_OFF &&
              !read.states[2].since);
    Award award = awards_find(read.awards, 2);
    ck_assert(award.mw[SERVICE_SPIN] == 7.25 && award.contingency_only_mw == 1.5);
    ck_assert(read.procurements.items[0].service == SERVICE_SPIN &&
              read.procurements.items[0].short_mw == 1.75);
    ck_assert(outcome_ruc_award(&read, 1).mw == 30 && read.mitigations.items[0].price == 55);
}

TEST(an_outcome_that_is_cut_short_is_not_read)
{
    Case *grid = test_case(arena, (CaseText){0});
    Outcome outcome = random_outcome(arena, grid, &(uint64_t){5});
    Buffer packed = outcome_pack(arena, grid, &outcome);
    for (size_t size = 0; size < packed.length; size++)
        ck_assert(!outcome_unpack(arena, grid, arena_copy(arena, packed.bytes, size, 1), size, &outcome));
}

TEST(a_change_is_journalled_by_names_and_read_back_exactly)
{
    Case *grid = test_case(arena, (CaseText){0});
    Change change = {CHANGE_OPEN,
                     {RECORD_EXCEPTIONAL,
                      7,
                      {100, NEVER},
                      "a \"b\"",
                      .resource = 2,
                      .instruction.min_mw = 0.1 + 0.2,
                      .instruction.max_mw = INFINITY,
                      .instruction.type = ED_PMAX_TEST}};
    const char *json = change_write(arena, grid, &change);
    ASSERT_HAS(json, "\"resource\":\"C\",\"type\":\"pmax-test\"");
    ASSERT_OK(change_read(arena, grid, json, &change, error));
    ck_assert(change.record.instruction.min_mw == 0.1 + 0.2 && isinf(change.record.instruction.max_mw) &&
              change.record.window.to == NEVER);
    ck_assert_str_eq(change.record.reason, "a \"b\"");
    ASSERT_FAILS(change_read(arena, grid, "{\"change\":\"open\",\"resource\":\"Z\"}", &change, error),
                 "unknown resource");
}
