/* The operator's desk: all that has been ordered. It changes only by desk_apply, from the journal.
 *
 * The other files of this folder hold the rules. Each checks an action against the desk and gives the Change
 * that it would make. A Change is not checked again when it is replayed, so a later, stricter rule cannot
 * stop an old database from opening. */
#pragma once

#include "backend/grid/case.h"
#include "backend/grid/costs.h"
#include "backend/grid/submission.h"
#include "backend/market/overrides.h"
#include "backend/operations/correction.h"
#include "backend/operations/inputs.h"
#include "backend/operations/marks.h"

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
    RECORD_BRANCH_OUTAGE,
    RECORD_STUCK, /* a simulated unit stays at `mw` */
    RECORD_RMR_NOTICE,
    RECORD_DERATE,
    RECORD_LIMIT,
    RECORD_REFERENCE,
    RECORD_EXPORT_CUT, /* these five are measures */
    RECORD_ASSISTANCE,
    RECORD_APPEAL,
    RECORD_SUSPENSION,   /* its type is the Market, and its price the administrative one */
    RECORD_COMMS_OUTAGE, /* communications are out */
    RECORD_LOAD_CHANGE,  /* this and the next come to `mw` over `minutes` */
    RECORD_WEATHER, /* its type is a ResourceType, and `share` what it adds to that type's availability */
    RECORD_FAULT,   /* runs of the Market that is its type fail: all, or those that have its resource's bid */
    RECORD_FREEZE,  /* telemetry stands still */
    RECORD_KIND_COUNT
} RecordKind;

/* The word is stored; the meaning is what messages call it. */
extern const Choice record_kinds[];

/* What an instruction tells a unit to do. A start and a stop are bounds too: at least pmin, and at most 0. */
typedef enum { MOVE_BOUND, MOVE_START, MOVE_STOP } Move;
extern const Choice moves[];

/* 34.13: the last read-back of an instruction. */
typedef struct {
    const char *heard; /* NULL if there has been none */
    bool wrong;
    Instant time, confirmed; /* the second is 0 until it is */
} ReadBack;

/* An order that holds for a window. */
typedef struct {
    RecordKind kind;
    int id;
    Window window;
    const char *reason, *user;
    Instant issued;
    bool ended;             /* by hand; the window was cut short then */
    bool cancelled;         /* it was ended before it began */
    bool amended;           /* it was ended by the record that replaces it */
    int replaces;           /* the id of the record that it ended, or 0 */
    int64_t seq, ended_seq; /* the journal entries that opened and ended it */
    Instant ended_at;
    Instant planned_to; /* its end as it was opened */

    int resource; /* all but the next two; ALL_RESOURCES if it names none */
    int branch;   /* branch outages */
    int area;     /* notices and adjustments; may be ALL_AREAS */

    Level level;      /* notices */
    unsigned options; /* a bit for each NoticeOption */

    BidMarket market; /* removals and adjustments */
    Product product;
    Ground ground;

    bool advisory; /* the removal is only from advisory intervals */

    /* Of instructions, derates and limits; of a removal, the most that a new bid may offer. Infinite where
     * there is no bound. */
    double min_mw, max_mw;
    int type;  /* one of record_types(kind) */
    double mw; /* adjustments, disturbance and manual dispatch, stuck units; a derate's ramp, or 0 */

    Move move;      /* instructions */
    Instant called; /* when it was issued, or the one that it replaces if that too had the unit on */
    bool negotiated, mitigated;
    double price; /* if it was negotiated */
    const char
        *remark; /* the line that an instruction relieves; an RMR notice's excuse; a notice's text; or NULL */
    ReadBack read_back;

    double minutes, share;
    int limit;     /* limits */
    Levels levels; /* reference level changes: as granted, NAN where unchanged */
} Record;

static inline bool record_is_instruction(RecordKind kind)
{
    return kind == RECORD_EXCEPTIONAL || kind == RECORD_RMR;
}

static inline bool record_is_outage(RecordKind kind)
{
    return kind == RECORD_OUTAGE || kind == RECORD_BRANCH_OUTAGE;
}

static inline bool record_has_area(RecordKind kind)
{
    return kind == RECORD_NOTICE || kind == RECORD_ADJUSTMENT || kind == RECORD_APPEAL ||
           kind == RECORD_LOAD_CHANGE;
}

/* What happens to the simulated grid, and is in no list of the desk's own. */
static inline bool record_is_disturbance(RecordKind kind)
{
    return kind >= RECORD_LOAD_CHANGE && kind <= RECORD_FREEZE;
}

/* The words for a kind's `type`, or NULL if it has none. */
const Choice *record_types(RecordKind kind);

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
    Record record;         /* to open; or the kind and id of the one to end, read back or confirm */
    const AreaShed *areas; /* for each area, the load to shed, or if negative to restore */
    Submissions bids;
    Marks marks;
    ShedMode mode; /* with a change of load shed; its reason and skipped steps are the record's reason and
                      remark */
    Correction correction;
    Inputs inputs;
    LIST(Record) records; /* to open together */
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

/* The record as it is once it has been ended at `now`. */
Record record_ended(const Record *record, Instant now);

/* Checks the window of a new record and numbers it. */
bool desk_open(const Desk *desk, Record record, Instant now, Change *change, Error *error);

/* Checks that there is such a record and that it is still open. */
bool desk_end(const Desk *desk, RecordKind kind, int id, Instant now, Change *change, Error *error);
