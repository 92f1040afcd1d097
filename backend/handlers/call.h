/* What a handler works with. A handler turns a request into typed values, calls the rule, and lays out the
 * table. It runs with the engine locked and changes nothing: it only says what the effect would be. */
#pragma once

#include "backend/analysis/comparison.h"
#include "backend/analysis/line_status.h"
#include "backend/analysis/situation.h"
#include "backend/engine/preview.h"
#include "backend/engine/telemetry.h"
#include "backend/handlers/handlers.h"
#include "backend/operations/conformance.h"
#include "backend/operations/overrides.h"

/* What a preview found. */
typedef struct {
    Totals before, after;
    double added_excess_mw;  /* of overload, in the interval that is shown */
    const double *before_mw; /* by resource, in that interval */
} CaseResult;

typedef struct Call {
    Engine *engine;
    const Case *grid;
    const Desk *desk;
    Instant now;
    const char *user;
    const Request *request;
    Arena *arena;
    Table *table;
    Notes *notes;
    Error *error;
    const Identity *identity;
    Reply *reply;             /* that the table and the notes are part of */
    Effect effect;            /* out */
    const char *approver;     /* the second operator, where an order is run for its approval */
    const char *confirm_word; /* a handler sets this if, this time, the user must type a word to confirm */
    /* A handler may set this, to add to a preview once its result is known. The lock is not held then. */
    void (*advise)(const struct Call *call, const CaseResult *result);
    LIST(struct Call) members; /* of a batch: its actions, whose effects take the place of its own */
} Call;

typedef bool Handler(Call *call);

#define HANDLED_BY(command, handler) Handler handler;
#define HANDLED_BY_THAT_OF(command, handler)
#include "backend/handlers/list.h"
#undef HANDLED_BY
#undef HANDLED_BY_THAT_OF

/* Returns what the call would change, in order: its own change, or that of each member. */
Changes call_changes(const Call *call);

/* handlers.c: checks the role and the mode for one action of a batch, and calls its handler. */
bool handlers_check_member(Call *member);

/* clock.c: the table of every clock command. */
void reply_with_clock(Call *call, const ClockState *clock);

/* Arguments. One that was not given leaves the value as it is. */
bool call_time(const Call *call, const char *name, Instant *time);
bool call_name(const Call *call, const char *name, const Names *names, int *number);

/* The file whose content a client has sent. */
bool call_file(const Call *call, File *file);

/* A node: a LAP, a bus, or an area for its LAP. */
bool call_node(const Call *call, int *node);

/* The current interval of FMM or RTD. */
const Outcome *call_current(const Call *call, Market market);

/* The grid as the desk's telemetry shows it. */
bool call_telemetry(const Call *call, Snapshot *snapshot);

/* Whether a resource is on, and what it stores. */
Cell call_state_cell(const Outcome *outcome, int resource);
Cell call_stored_cell(const Call *call, const Outcome *outcome, int resource);

static inline Cell finite_cell(double number)
{
    return cell_number(isfinite(number) ? number : NAN);
}

/* lines.c: the flows at this moment, from the units' outputs. They hold until the spare topology is used
 * again. */
bool call_flows_now(const Call *call, FlowsNow *flows);

/* "LINE1", or "LINE1 after LOSE_LINE2". */
const char *call_limit_name(const Call *call, int number);

/* instructions.c: finds how far an open instruction has come. */
bool call_progress(const Call *call, const Record *instruction, Progress *progress);
bool instruction_id_from_request(const Call *call, RecordKind kind, int *id);

/* totals.c: an RMR contract with all that has been used of it, and the limits that are passed, or NULL. */
typedef struct {
    Contract contract;
    double market_mwh;
} ContractUse;

bool contracts_use(const Call *call, int resource, ContractUse *use);

/* Adds a note if a new dispatch would pass a limit. */
bool contracts_note_use(const Call *call, const Record *dispatch);

/* The clock in a word: running, paused, stepping or ended. */
const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal);

/* records.c: what the commands for notices, removals, instructions and adjustments share. */
typedef struct {
    const Column *columns;
    int column_count;
    bool (*lists)(RecordKind kind);
    void (*add_row)(const Call *call, const Record *record);
} RecordTable;

extern const RecordTable instruction_table, order_table, outage_table;

bool records_list(Call *call, const RecordTable *table);

/* A record with its window and reason from the request, and no bounds. */
bool record_from_request(const Call *call, RecordKind kind, Record *record);

/* Reads --to, if it is given. A length, such as +2h, counts from the window's start. */
bool record_end_from_request(const Call *call, Window *window);
bool record_id_from_request(const Call *call, int *id);

/* The one record of a kind that the request's id names. */
const Record *record_named(const Call *call, RecordKind kind);

/* Shows the record as the call's change leaves it, and says which intervals that first reaches. */
bool records_show_change(Call *call, const RecordTable *table);

/* Checks that the record named in the request can be ended, and shows it ended. */
bool records_end(Call *call, RecordKind kind, const RecordTable *table);

/* Adds a note on each market's first interval of the window that is not yet published. `record` says which
 * markets it is for; without one they are FMM and RTD. */
void call_note_reach(const Call *call, const Record *record, Window window);

/* orders.c: an order to a market, which may name no resource and give no reason; and what one is about. */
bool order_from_request(const Call *call, RecordKind kind, Record *order);
const char *order_subject(const Call *call, const Record *record);

/* outages.c: an outage of the resource or the branch that the request names. */
bool outage_from_request(const Call *call, Record *outage);

/* An area by its name, or "all". */
bool record_area_from_request(const Call *call, const char *name, Record *record);

Cell record_state_cell(const Call *call, const Record *record);
Cell record_area_cell(const Call *call, const Record *record);
