/* The statements of trading days. A day is settled as far as its intervals have ended, and each hour only
 * once. One that has ended is stored. The work is done with the engine's lock released. */
#pragma once

#include "backend/engine/statement_totals.h"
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
    Ledger *ledger; /* the ledger after the closed hours */
    LineLists closed;
    Instant closed_until;
    int deal_count; /* the desk's deals when it was last settled */
    int64_t used;   /* when it was last asked for; 0 if the slot is empty */
} Draft;

/* The statements that are in memory. A zeroed struct is empty. */
typedef struct {
    Arena arena;
    Parties parties;
    Draft drafts[3];
    DayTotals totals;
    int64_t uses;
    const void *holder; /* who has the use of them, or NULL */
} Statements;

struct Engine;

/* Only one holder at a time may ask for statements. statements_hold releases the lock while it waits its
 * turn. statements_let_go does nothing unless `holder` is the present one. */
void statements_hold(struct Engine *engine, const void *holder);
void statements_let_go(struct Engine *engine, const void *holder);

/* Returns the parties that have statements. The caller holds the statements. */
const Parties *statements_parties(const struct Engine *engine);

/* Frees the statements that are in memory. The caller holds them. */
void statements_forget(struct Engine *engine);

/* Frees the statements and totals that are in memory. */
void statements_close(Statements *statements);

/* Returns the span of a day's intervals that can be settled by now. It may be empty. */
Window statements_span(const struct Engine *engine, Day day);

/* Returns the time that a day's statement depends on: the day, or the whole month if the statement closes
 * it. */
Window statements_basis(const struct Engine *engine, Day day);

/* Returns the corrections that a version of a statement includes. Version 1 has none, and each correction
 * within the statement's basis adds a version. Version 0 means the latest. */
Corrections statements_corrections(const struct Engine *engine, Arena *arena, StatementKey key);
int statements_latest_version(const struct Engine *engine, Day day);

/* Returns a statement, or NULL on failure. Version 0 is the latest. The last two statements that were asked
 * for stay good until the holder lets go. */
const Statement *statements_get(struct Engine *engine, StatementKey key, Error *error);

/* Settles again, with a trace, the hours that are needed to find the formulas of the lines that start within
 * `span`. `with_day` adds the charges that cover the whole day. */
bool statements_trace(struct Engine *engine, StatementKey key, Window span, bool with_day, Trace *trace,
                      Error *error);

/* Gathers the intervals of one hour, with their meter readings as the corrections leave them. Call it with
 * the lock held. It is in periods.c. */
bool engine_period(struct Engine *engine, Arena *arena, Corrections corrections, Window span, Period *period,
                   Error *error);
