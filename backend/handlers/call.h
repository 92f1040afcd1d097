/* What a handler works with. A handler turns a request into typed values, calls the rule, and lays out the
 * table. It runs with the engine locked and changes nothing: it only says what the effect would be. */
#pragma once

#include "backend/analysis/comparison.h"
#include "backend/analysis/loading.h"
#include "backend/engine/rehearsal.h"
#include "backend/handlers/handlers.h"
#include "backend/operations/bearing.h"
#include "backend/operations/conformance.h"

/* What a preview found. */
typedef struct {
    Totals before, after;
    double added_excess_mw;  /* of overload, in the interval that is shown */
    const double *before_mw; /* by resource, in that interval */
} Upshot;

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
    Reply *reply;  /* that the table and the notes are part of */
    Effect effect; /* out */
    /* A handler may set this, to add to a preview once its upshot is known. The lock is not held then. */
    void (*advise)(const struct Call *call, const Upshot *upshot);
} Call;

typedef bool Handler(Call *call);

Handler handle_status, handle_log, handle_names;
Handler handle_prices, handle_dispatch, handle_demand, handle_constraints, handle_balance;
Handler handle_awards, handle_reserves, handle_mitigations;
Handler handle_runs, handle_hours, handle_commitments;
Handler handle_merit, handle_rtd_contingency, handle_rtd_disturbance, handle_rtd_manual;
Handler handle_orders, handle_dam_delay, handle_dam_abort, handle_dam_cancel, handle_sim_trip,
    handle_sim_return;
Handler handle_board, handle_chart, handle_resources;
Handler handle_notices, handle_notice_issue, handle_notice_end;
Handler handle_curtailment, handle_curtail_plan, handle_curtail_order, handle_curtail_restore;
Handler handle_removals, handle_bid_remove, handle_bid_restore;
Handler handle_instructions, handle_ed_issue, handle_ed_end, handle_rmr_dispatch, handle_rmr_end;
Handler handle_ed_start, handle_ed_stop, handle_ed_amend, handle_ed_report, handle_rmr_amend,
    handle_rmr_notice;
Handler handle_contracts, handle_readback, handle_confirm, handle_candidates, handle_alarms;
Handler handle_explain_price, handle_explain_unit, handle_rule;
Handler handle_lines, handle_limits, handle_limit_set, handle_limit_release, handle_limit_end;
Handler handle_outages, handle_outage_take, handle_derate, handle_outage_end, handle_sim_stick;
Handler handle_bids, handle_bid_submit, handle_bid_enter, handle_references, handle_reference_change,
    handle_suspects;
Handler handle_adjustments, handle_forecast_adjust, handle_forecast_end;
Handler handle_sim_step, handle_sim_until, handle_sim_pause, handle_sim_resume, handle_sim_speed;

/* clock.c: the table of every clock command. */
void reply_with_clock(Call *call, const ClockState *clock);

/* Arguments. One that was not given leaves the value as it is. */
bool call_time(const Call *call, const char *name, Instant *time);
bool call_name(const Call *call, const char *name, const Names *names, int *number);

/* A node: a LAP, a bus, or an area for its LAP. */
bool call_node(const Call *call, int *node);

/* The current interval of FMM or RTD. */
const Outcome *call_current(const Call *call, Market market);

/* Whether a resource is on, and what it stores. */
Cell call_state_cell(const Outcome *outcome, int resource);
Cell call_stored_cell(const Call *call, const Outcome *outcome, int resource);

static inline Cell finite_cell(double number)
{
    return cell_number(isfinite(number) ? number : NAN);
}

/* effects.c: adds to a preview what the markets would do. It releases the lock while it solves. */
bool effects_show(Call *call);

/* lines.c: the flows at this moment, from the units' outputs. They hold until the spare topology is used
 * again. */
typedef struct {
    const Network *network;
    const Outcome *current;
    Ratings ratings;
    const double *flow_mw;
} FlowsNow;

bool call_flows_now(const Call *call, FlowsNow *flows);

/* "LINE1", or "LINE1 after LOSE_LINE2". */
const char *call_limit_name(const Call *call, int number);

/* instructions.c: how far an open instruction has come. */
typedef struct {
    ReadBackStage stage;
    Conformance conformance;
    double output_mw, target_mw;
} Progress;

bool call_progress(const Call *call, const Record *instruction, Progress *progress);
bool instruction_id_from_request(const Call *call, RecordKind kind, int *id);

/* totals.c: an RMR contract with all that has been used of it, and the first of its limits that is passed, or
 * NULL. */
typedef struct {
    Contract contract;
    double market_mwh;
} ContractUse;

bool contracts_use(const Call *call, int resource, ContractUse *use);
const char *contracts_limit_passed(Contract contract);

/* Adds a note if a new dispatch would pass a limit. */
bool contracts_note_use(const Call *call, const Record *dispatch);

/* alarms.c: the gravest first. `alert` is status_alert's. */
typedef struct {
    const char *kind, *subject;
    int id; /* of an instruction, or 0 */
    Instant since;
    const char *text;
} Alarm;

typedef LIST(Alarm) Alarms;

bool alarms_gather(const Call *call, const char *alert, Alarms *alarms);

/* status.c: why the clock has stopped or which run has failed, or NULL. */
const char *status_alert(const Call *call);

/* The clock in a word: running, paused, stepping or ended. */
const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal);

/* records.c: what the commands for notices, removals, instructions and adjustments share. */
typedef struct {
    const Column *columns;
    int column_count;
    bool (*lists)(RecordKind kind);
    void (*add_row)(const Call *call, const Record *record);
} RecordTable;

extern const RecordTable instruction_table, order_table;

bool records_list(Call *call, const RecordTable *table);

/* A record with its window and reason from the request, and no bounds. */
bool record_from_request(const Call *call, RecordKind kind, Record *record);

/* Reads --to, if it is given. A length, such as +2h, counts from the window's start. */
bool record_end_from_request(const Call *call, Window *window);
bool record_id_from_request(const Call *call, int *id);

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

/* An area by its name, or "all". */
bool record_area_from_request(const Call *call, const char *name, Record *record);

Cell record_state_cell(const Call *call, const Record *record);
Cell record_area_cell(const Call *call, const Record *record);
