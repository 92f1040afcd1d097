/* The operator's desk: all that has been ordered. It changes only by desk_apply, from the journal.
 *
 * The other files of this folder hold the rules. Each checks an action against the desk and gives the Change
 * that it would make. A Change is not checked again when it is replayed, so a later, stricter rule cannot
 * stop an old database from opening. */
#pragma once

#include "backend/grid/submission.h"
#include "backend/operations/correction.h"
#include "backend/operations/inputs.h"
#include "backend/operations/marks.h"
#include "backend/operations/record.h"

/* Load is shed in tenths of a MW, so that shares add up exactly. */
typedef int64_t Tenths;

typedef struct {
    Tenths shed;
    double deficiency_mw; /* as last given */
    Instant since;
    Tenths standby; /* what it has been told to prepare, and not to shed */
} AreaShed;

/* The last is by under-frequency relays, which need no order and take no time. */
typedef enum { SHED_ORDER, SHED_STANDBY, SHED_ROTATE, SHED_RELAY } ShedMode;
extern const Choice shed_modes[];

/* An order to shed, to restore or to rotate, as it was given. */
typedef struct {
    Instant time;
    int64_t seq;
    ShedMode mode;
    const Tenths *changes;        /* by area */
    const char *reason, *skipped; /* the steps that were still left; either may be NULL */
} ShedOrder;

/* What a command does to load shed. */
typedef struct {
    const AreaShed *areas; /* by area: the load to shed, or if negative to restore */
    ShedMode mode;
    const char *reason;  /* may be NULL */
    const char *skipped; /* the steps of 7.6.1 that were still available, or NULL */
} ShedChange;

typedef enum {
    CHANGE_NONE,
    CHANGE_OPEN,
    CHANGE_END,
    CHANGE_SHED,
    CHANGE_READ_BACK,
    CHANGE_CONFIRM,
    CHANGE_BIDS,
    CHANGE_MARKS,
    CHANGE_CORRECTION,
    CHANGE_TELEMETRY,
    CHANGE_FORECAST,
    CHANGE_RECORDS,
    CHANGE_DEALS
} ChangeKind;

typedef struct {
    ChangeKind kind;
    Record record;      /* the record to open, or the kind and id of the one to end, read back or confirm */
    ReadBack read_back; /* for CHANGE_READ_BACK and CHANGE_CONFIRM */
    ShedChange shed;
    Submissions bids;
    Marks marks; /* may come with a change of any kind */
    Correction correction;
    Inputs inputs;        /* for CHANGE_TELEMETRY and CHANGE_FORECAST */
    LIST(Record) records; /* for CHANGE_RECORDS: several records to open together */
    Deals deals;
} Change;

typedef struct {
    Arena *arena;
    const Case *grid;
    LIST(Record) records; /* oldest first */
    AreaShed *areas;
    Instant shed_since; /* NEVER while no load is out */
    Submissions bids;   /* these three too are oldest first */
    LIST(ShedOrder) sheds;
    Deals deals; /* the case's own, and then those of commands */
    Marks marks;
    Corrections corrections;
    Point *telemetry;   /* by meter; its time is 0 if none has come */
    Profile *forecasts; /* by meter; NULL until there is one */
    int forecast_count;
    int64_t seq,
        changed_seq; /* the journal entry that is being applied, and the last that changed anything */
} Desk;

Desk desk_new(Arena *arena, const Case *grid);
void desk_apply(Desk *desk, const Change *change, Instant now, const char *user);

/* A copy with the records, bids and load shed as they were after a journal entry. All else is as it
 * is now. It can be changed apart, and stays good while the desk changes. */
Desk desk_as_of(const Desk *desk, Arena *arena, int64_t seq);

/* The record with this id among those that share a kind's numbers, or NULL. */
const Record *desk_find_numbered(const Desk *desk, RecordKind kind, int id);

/* NULL if there is none. */
const Record *desk_find(const Desk *desk, RecordKind kind, int id);
double desk_shed_mw(const Desk *desk);

typedef enum {
    STATE_SCHEDULED,
    STATE_ACTIVE,
    STATE_HELD,
    STATE_EXPIRED,
    STATE_ENDED,
    STATE_CANCELLED,
    STATE_AMENDED
} RecordState;
extern const Choice record_states[];

/* The window in which a record has effect. For a notice that is held, that outlasts its own. */
Window record_effect(const Desk *desk, const Record *record);
RecordState record_state(const Desk *desk, const Record *record, Instant now);
bool record_is_open(const Desk *desk, const Record *record, Instant now);

/* Checks the window of a new record and numbers it. */
bool desk_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);

/* Checks that there is such a record and that it is still open. */
bool desk_end(const Desk *desk, RecordKind kind, int id, Instant now, Change *change, Error *error);
