/* The statements of trading days. A day is settled as far as its intervals have ended, and each hour only
 * once. One that has ended is stored. The work is done with the engine's lock released. */
#pragma once

#include "backend/engine/sums.h"
#include "backend/settlement/settle.h"
#include "backend/store/store.h"

typedef struct {
    StatementKey key;
    Window span; /* of the intervals that it covers */
    bool is_whole;
    LineLists parts;
} Statement;

#define EACH_LINE(line, statement)                                                                           \
    EACH (const Lines, part_of_##line, (statement)->parts)                                                   \
        EACH (const Line, line, *part_of_##line)

/* A statement, and the hours of it that can no longer change. */
typedef struct {
    Statement statement;
    Arena arena, open_arena;
    Ledger *ledger; /* after those hours */
    LineLists closed;
    Instant closed_until;
    int deal_count; /* that the desk had then */
    int64_t used;   /* when it was last asked for; 0 if the slot is empty */
} Draft;

/* A zeroed one is empty. */
typedef struct {
    Arena arena;
    Parties parties;
    Draft drafts[3];
    DaySums sums;
    int64_t uses;
    const void *holder; /* who has the use of them, or NULL */
} Statements;

struct Engine;

/* One holder at a time may ask for statements. Waiting releases the lock. Letting go is harmless for any
 * other. */
void statements_hold(struct Engine *engine, const void *holder);
void statements_let_go(struct Engine *engine, const void *holder);

/* Returns who is settled with. The caller holds the statements. */
const Parties *statements_parties(const struct Engine *engine);

/* Frees the statements that are in memory. The caller holds them. */
void statements_forget(struct Engine *engine);

/* Forgets all that is in memory. */
void statements_close(Statements *statements);

/* The intervals of a day that can be settled by now. It may be empty. */
Window statements_span(const struct Engine *engine, Day day);

/* The time that a day's statement depends on: the day, or the whole month if the statement closes it. */
Window statements_basis(const struct Engine *engine, Day day);

/* The corrections that a version of a statement includes. Version 1 has none, and each correction within the
 * statement's basis adds a version. Version 0 means the latest. */
Corrections statements_corrections(const struct Engine *engine, Arena *arena, StatementKey key);
int statements_latest_version(const struct Engine *engine, Day day);

/* Version 0 is the latest. The last two that were asked for stay good until the holder lets go. */
const Statement *statements_get(struct Engine *engine, StatementKey key, Error *error);

/* Settles again what it takes to find the formulas of the lines that start within `span`. */
bool statements_trace(struct Engine *engine, StatementKey key, Window span, bool with_day, Trace *trace,
                      Error *error);

/* periods.c: with the lock held. The intervals of one hour, with their meters as the corrections leave them.
 */
bool engine_period(struct Engine *engine, Arena *arena, Corrections corrections, Window span, Period *period,
                   Error *error);
