/* What every unit test uses. TEST defines a test and enrols it; its body gets an arena and an error. */
#pragma once

#include <check.h>
#include <math.h>
#include <string.h>

#include "backend/formats/case_files.h"

#define TEST(name)                                                                                           \
    static void name(Arena *arena, Error *error);                                                            \
    static void run_##name(int unused)                                                                       \
    {                                                                                                        \
        (void)unused;                                                                                        \
        test_run(name);                                                                                      \
    }                                                                                                        \
    __attribute__((used, section("unit_tests"))) static const TTest *const enrolled_##name =                 \
        &(const TTest){#name, run_##name, __FILE__, __LINE__};                                               \
    static void name(Arena *arena __attribute__((unused)), Error *error __attribute__((unused)))

void test_run(void (*body)(Arena *arena, Error *error));

#define ASSERT_OK(call) ck_assert_msg((call), "%s failed: %s", #call, error->message)
#define ASSERT_HAS(text, part) ck_assert_msg(strstr(text, part), "'%s' does not hold '%s'", text, part)
#define ASSERT_NEAR(actual, expected) ck_assert_double_eq_tol(actual, expected, 1e-3)
#define ASSERT_FAILS(call, part)                                                                             \
    do {                                                                                                     \
        ck_assert_msg(!(call), "%s did not fail", #call);                                                    \
        ASSERT_HAS(error->message, part);                                                                    \
    } while (0)

/* The text of a case's files. One that is NULL is that of the three-units case: A offers 400 MW at $20 and B
 * 300 MW at $50 in the north; C offers 200 MW at $150 in the south, where the 500 MW of load is. */
typedef struct {
    const char *settings, *areas, *buses, *branches, *resources, *bids, *series, *paths, *contingencies;
    const char *regions, *demand, *starts, *forbidden, *costs, *contracts, *blocks;
} CaseText;

#define SETTINGS "[case]\nfirst_day = 2026-08-14\n"

File text_file(const char *path, const char *text);
CaseFiles test_files(CaseText text);
Case *test_case(Arena *arena, CaseText text);

/* A time on 14 August 2026, or a whole date and time, in California. */
Instant at(const char *time);
Window between(const char *from, const char *to);

/* A seeded random number from `low` to `high`. */
double random_between(uint64_t *seed, double low, double high);
int random_below(uint64_t *seed, int count);
