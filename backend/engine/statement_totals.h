/* The totals of statements. They are small, so they are kept for every day and version that has been asked
 * for. */
#pragma once

#include "backend/operations/desk.h"
#include "backend/store/store.h"

/* The totals of the lines of one instruction. */
typedef struct {
    double up_mwh, down_mwh;          /* of exceptional dispatch energy */
    int64_t paid_cents, uplift_cents; /* to its resource; uplift is the part above the market's price */
} InstructionTotal;

/* The totals of any set of lines. */
typedef struct {
    int64_t charged_cents, paid_cents; /* neither is negative */
    double mwh;
    int count;
    Quality quality;
} LineTotal;

void line_total_add(LineTotal *sum, const Line *line);

static inline int64_t line_total_cents(const LineTotal *sum)
{
    return sum->charged_cents - sum->paid_cents;
}

typedef struct {
    StatementKey key;
    Instant through;
    LineTotal all, *by_party;
    LIST(InstructionTotal) by_instruction; /* by its number */
} DayTotal;

typedef LIST(DayTotal) DayTotals;

struct Engine;

/* Finds the totals of a statement. As for statements_get, the caller holds the statements and the lock may be
 * released. */
bool statement_totals_of_day(struct Engine *engine, StatementKey key, DayTotal *sum, Error *error);

/* Finds an instruction's totals over all days so far, from the latest statement of each. */
bool statement_totals_of_instruction(struct Engine *engine, const Record *instruction, InstructionTotal *sum,
                                     Error *error);
