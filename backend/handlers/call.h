/* What a handler works with. A handler turns a request into typed values, calls the rule, and lays out the
 * table. It runs with the engine locked and changes nothing: it only says what the effect would be. */
#pragma once

#include "backend/handlers/handlers.h"

typedef struct {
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
    Effect effect; /* out */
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

/* The clock in a word: running, paused, stepping or ended. */
const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal);

/* records.c: what the commands for notices, removals, instructions and adjustments share. */
typedef struct {
    const Column *columns;
    int column_count;
    bool (*lists)(RecordKind kind);
    void (*add_row)(const Call *call, const Record *record);
} RecordTable;

bool records_list(Call *call, const RecordTable *table);

/* A record with its window and reason from the request, and no bounds. */
bool record_from_request(const Call *call, RecordKind kind, Record *record);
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
