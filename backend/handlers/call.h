/* The Call, which is all that a handler works with. A handler turns a request into typed values, calls the
 * rule, and lays out the table. It runs with the engine locked and changes nothing: it only says what the
 * effect would be. */
#pragma once

#include "backend/analysis/comparison.h"
#include "backend/analysis/line_status.h"
#include "backend/analysis/situation.h"
#include "backend/drills/session.h"
#include "backend/engine/preview.h"
#include "backend/engine/telemetry.h"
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
    void (*when_committed)(const struct Call *call); /* a handler may set this too */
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

/* These read an argument of the request. If it was not given, the value is left as it is. */
bool call_time(const Call *call, const char *name, Instant *time);
bool call_name(const Call *call, const char *name, const Names *names, int *number);

/* Reads the file whose content a client has sent. */
bool call_file(const Call *call, File *file);

/* Reads the argument `node`: a LAP, a bus, or an area, which stands for its LAP. */
bool call_node(const Call *call, int *node);

/* Returns the result of the current interval of FMM or RTD, or NULL on failure. */
const Outcome *call_current(const Call *call, Market market);

/* Finds the state of the grid as the desk's telemetry shows it. */
bool call_telemetry(const Call *call, Snapshot *snapshot);

/* These return the cells that say whether a resource is on, and how much energy it stores. */
Cell call_state_cell(const Outcome *outcome, int resource);
Cell call_stored_cell(const Call *call, const Outcome *outcome, int resource);

static inline Cell finite_cell(double number)
{
    return cell_number(isfinite(number) ? number : NAN);
}

/* Returns the clock's state in a word: running, paused, stepping or ended. */
const char *call_clock_state(const Call *call, const ClockState *clock, Instant goal);

/* Adds a note on each market's first interval of the window that is not yet published. `record` says which
 * markets it is for; without one they are FMM and RTD. */
void call_note_reach(const Call *call, const Record *record, Window window);
