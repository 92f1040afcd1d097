/* The operator's desk: every order, event and submission so far. Only desk_apply changes it, and only with a
 * Change from the journal.
 *
 * Most other files of this folder hold rules. A rule checks an action against the desk, and returns the
 * Change that the action would make. A Change is not checked again when it is replayed, so a later, stricter
 * rule cannot stop an old database from opening. */
#pragma once

#include "backend/grid/submission.h"
#include "backend/operations/annotations.h"
#include "backend/operations/correction.h"
#include "backend/operations/inputs.h"
#include "backend/operations/record.h"

/* Load is shed in tenths of a MW, so that shares add up exactly. */
typedef int64_t Tenths;

/* The load that one area has out. */
typedef struct {
    Tenths shed;
    double deficiency_mw; /* as given with the last order to shed */
    Instant since;
    Tenths standby; /* load that the area has been told to prepare, but not yet to shed */
} AreaShed;

/* Load that is shed at one bus to relieve a line. It is part of its area's figure. */
typedef struct {
    int bus;
    int limit;   /* the line that it relieves, numbered as in limits.h */
    Tenths shed; /* in an order, a negative amount is restored */
} BusShed;

typedef LIST(BusShed) BusSheds;

/* SHED_RELAY is load shed by under-frequency relays, which need no order and act at once. */
typedef enum { SHED_ORDER, SHED_STANDBY, SHED_ROTATE, SHED_RELAY } ShedMode;
extern const Choice shed_modes[];

/* An order to shed, to restore or to rotate, as it was given. */
typedef struct {
    Instant time;
    int64_t seq;
    ShedMode mode;
    const Tenths *changes;        /* by area */
    const char *reason, *skipped; /* as in ShedChange */
    BusSheds buses;               /* the part of the changes that is at particular buses */
} ShedOrder;

/* What a command does to load shed. */
typedef struct {
    const AreaShed *areas; /* by area: the load to shed, or if negative to restore */
    ShedMode mode;
    const char *reason;  /* may be NULL */
    const char *skipped; /* the steps of 7.6.1 that were still available, or NULL */
    BusSheds buses;      /* the part of `areas` that is at particular buses */
} ShedChange;

typedef enum {
    CHANGE_NONE,
    CHANGE_OPEN,
    CHANGE_END,
    CHANGE_SHED,
    CHANGE_READ_BACK,
    CHANGE_CONFIRM,
    CHANGE_BIDS,
    CHANGE_ANNOTATIONS,
    CHANGE_CORRECTION,
    CHANGE_TELEMETRY,
    CHANGE_FORECAST,
    CHANGE_RECORDS,
    CHANGE_DEALS
} ChangeKind;

/* The effect of one command on the desk. The journal stores it as JSON. */
typedef struct {
    ChangeKind kind;
    Record record;      /* the record to open, or the kind and id of the one to end, read back or confirm */
    ReadBack read_back; /* for CHANGE_READ_BACK and CHANGE_CONFIRM */
    ShedChange shed;
    Submissions bids;
    Annotations annotations; /* may come with a change of any kind */
    Correction correction;
    Inputs inputs;        /* for CHANGE_TELEMETRY and CHANGE_FORECAST */
    LIST(Record) records; /* for CHANGE_RECORDS: several records to open together */
    Deals deals;
} Change;

typedef LIST(Change) Changes;

typedef struct {
    Arena *arena;
    const Case *grid;
    LIST(Record) records; /* oldest first */
    AreaShed *areas;
    Instant shed_since; /* NEVER while no load is out */
    Submissions bids;   /* oldest first, as are the sheds and the deals */
    LIST(ShedOrder) sheds;
    Deals deals; /* the case's deals, and then those that commands entered */
    Annotations annotations;
    Corrections corrections;
    Point *telemetry;   /* by meter; the time is 0 until a reading comes */
    Profile *forecasts; /* by meter; NULL until a forecast is submitted */
    int forecast_count;
    int64_t seq;         /* the journal entry that is being applied */
    int64_t changed_seq; /* the last entry that changed what the markets or the outlook see */
} Desk;

Desk desk_new(Arena *arena, const Case *grid);
void desk_apply(Desk *desk, const Change *change, Instant now, const char *user);

/* Returns a copy of the desk whose records, bids, deals and load shed are as they were after journal entry
 * `seq`. Everything else is as it is now. The copy and the desk can then each change without affecting the
 * other. */
Desk desk_as_of(const Desk *desk, Arena *arena, int64_t seq);

/* Returns the record with this id in the kind's numbering sequence, which may be of another kind, or NULL. */
const Record *desk_find_numbered(const Desk *desk, RecordKind kind, int id);

/* Returns the record of this kind with this id, or NULL. */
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

/* Returns the window in which a record has effect. An emergency notice is held beyond its own window while
 * firm load is out. */
Window record_effect(const Desk *desk, const Record *record);
RecordState record_state(const Desk *desk, const Record *record, Instant now);
bool record_is_open(const Desk *desk, const Record *record, Instant now);

/* Checks a new record's window, gives the record its id, and sets `change` to open it. */
bool desk_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);

/* Checks that the record exists and is still open, and sets `change` to end it. */
bool desk_end(const Desk *desk, RecordKind kind, int id, Instant now, Change *change, Error *error);
