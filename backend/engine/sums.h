/* What statements add up to. Sums are small, so they are kept for every day and version that has been asked
 * for. */
#pragma once

#include "backend/operations/desk.h"
#include "backend/store/store.h"

/* Of the lines of one instruction. */
typedef struct {
    double up_mwh, down_mwh; /* of exceptional dispatch energy */
    int64_t paid_cents,
        uplift_cents; /* to its resource; the second is what of that is beyond the market's price */
} InstructionSum;

/* Of some lines. */
typedef struct {
    int64_t charged_cents, paid_cents; /* neither is negative */
    double mwh;
    int count;
    Quality quality;
} LineSum;

void line_sum_add(LineSum *sum, const Line *line);

static inline int64_t line_sum_cents(const LineSum *sum)
{
    return sum->charged_cents - sum->paid_cents;
}

typedef struct {
    StatementKey key;
    Instant through;
    LineSum all, *by_party;
    LIST(InstructionSum) by_instruction; /* by its number */
} DaySum;

typedef LIST(DaySum) DaySums;

struct Engine;

/* For the holder of the statements, and like statements_get. */
bool sums_of_day(struct Engine *engine, StatementKey key, DaySum *sum, Error *error);

/* Over all days so far, by their latest statements. */
bool sums_of_instruction(struct Engine *engine, const Record *instruction, InstructionSum *sum, Error *error);
