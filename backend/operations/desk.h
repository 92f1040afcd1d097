/* The operator's desk: all that has been ordered. It changes only by desk_apply, from the journal.
 *
 * The other files of this folder hold the rules. Each checks an action against the desk and gives the Change
 * that it would make. A Change is not checked again when it is replayed, so a later, stricter rule cannot
 * stop an old database from opening. */
#pragma once

#include "backend/grid/case.h"
#include "backend/market/overrides.h"

typedef enum {
    RECORD_NOTICE,
    RECORD_REMOVAL,
    RECORD_EXCEPTIONAL,
    RECORD_RMR,
    RECORD_ADJUSTMENT,
    RECORD_WAIVER, /* its window is from the usual time of a day-ahead market's results to the new one */
    RECORD_ABORT,  /* its window is the trading day */
    RECORD_CONTINGENCY,
    RECORD_DISTURBANCE,
    RECORD_MANUAL,
    RECORD_OUTAGE,
    RECORD_BRANCH_OUTAGE
} RecordKind;

/* The word is stored; the meaning is what messages call it. */
extern const Choice record_kinds[];

/* An order that holds for a window. */
typedef struct {
    RecordKind kind;
    int id;
    Window window;
    const char *reason, *user;
    Instant issued;
    bool ended;     /* by hand; the window was cut short then */
    bool cancelled; /* it was ended before it began */

    int resource; /* all but the next two; ALL_RESOURCES if it names none */
    int branch;   /* branch outages */
    int area;     /* notices and adjustments; may be ALL_AREAS */

    Level level; /* notices */

    BidMarket market; /* removals and adjustments */
    Product product;
    Ground ground;

    double min_mw, max_mw; /* instructions; infinite where there is no bound */
    int type; /* of an exceptional dispatch, in exceptional_types; of a waiver, in waiver_grounds */

    double mw; /* adjustments, and disturbance and manual dispatch */
} Record;

/* Load is shed in tenths of a MW, so that shares add up exactly. */
typedef int64_t Tenths;

typedef struct {
    Tenths shed;
    double deficiency_mw; /* as last given */
    Instant since;
} AreaShed;

typedef enum { CHANGE_NONE, CHANGE_OPEN, CHANGE_END, CHANGE_SHED } ChangeKind;

typedef struct {
    ChangeKind kind;
    Record record;         /* to open; or the kind and id of the one to end */
    const AreaShed *areas; /* for each area, the load to shed, or if negative to restore */
} Change;

typedef struct {
    Arena *arena;
    const Case *grid;
    LIST(Record) records; /* oldest first */
    AreaShed *areas;
    Instant shed_since; /* NEVER while no load is out */
} Desk;

Desk desk_new(Arena *arena, const Case *grid);
void desk_apply(Desk *desk, const Change *change, Instant now, const char *user);

/* NULL if there is none. */
const Record *desk_find(const Desk *desk, RecordKind kind, int id);
double desk_shed_mw(const Desk *desk);

/* What a market's run over `horizon` must obey. */
Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon);

typedef enum {
    STATE_SCHEDULED,
    STATE_ACTIVE,
    STATE_HELD,
    STATE_EXPIRED,
    STATE_ENDED,
    STATE_CANCELLED
} RecordState;
extern const Choice record_states[];

/* The window in which a record has effect. For a notice that is held, that outlasts its own. */
Window record_effect(const Desk *desk, const Record *record);
RecordState record_state(const Desk *desk, const Record *record, Instant now);
bool record_is_open(const Desk *desk, const Record *record, Instant now);

/* False for a record that the market does not look at, such as a Flex Alert. */
bool record_binds_market(const Record *record, Market market);

void record_add_overrides(const Record *record, Window window, Arena *arena, Overrides *overrides);

/* The record as it is once it has been ended at `now`. */
Record record_ended(const Record *record, Instant now);

/* Checks the window of a new record and numbers it. */
bool desk_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);

/* Checks that there is such a record and that it is still open. */
bool desk_end(const Desk *desk, RecordKind kind, int id, Instant now, Change *change, Error *error);
