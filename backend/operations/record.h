/* A Record is an order or an event that holds for a window of time: a notice, an instruction, an outage.
 *
 * Each kind has a struct of its own in Record's union, and a row in record_kinds that says how it behaves.
 * Other code asks that row, and never depends on the order of RecordKind. To add a kind, add its enumerator,
 * its struct and its row. The journal, the numbering and the markets then need no other change. */
#pragma once

#include <stddef.h>

#include "backend/grid/case.h"
#include "backend/grid/costs.h"
#include "backend/market/overrides.h"

typedef enum {
    RECORD_NOTICE,
    RECORD_REMOVAL,
    RECORD_EXCEPTIONAL,
    RECORD_RMR,
    RECORD_ADJUSTMENT,
    RECORD_WAIVER,
    RECORD_ABORT, /* the day-ahead market does not run for the trading day that is the window (31.6.3) */
    RECORD_CONTINGENCY,
    RECORD_DISTURBANCE,
    RECORD_MANUAL,
    RECORD_OUTAGE,
    RECORD_BRANCH_OUTAGE,
    RECORD_STUCK,
    RECORD_RMR_NOTICE,
    RECORD_DERATE,
    RECORD_LIMIT,
    RECORD_ENFORCEMENT,
    RECORD_REFERENCE,
    RECORD_EXPORT_CUT,
    RECORD_ASSISTANCE,
    RECORD_APPEAL,
    RECORD_SUSPENSION,
    RECORD_COMMS_OUTAGE,
    RECORD_LOAD_CHANGE,
    RECORD_WEATHER,
    RECORD_FAULT,
    RECORD_FREEZE, /* the simulated telemetry stops updating */
    RECORD_KIND_COUNT
} RecordKind;

/* An emergency or AWE notice (7.7.1, 7.7.3). */
typedef struct {
    Level level;
    unsigned options; /* a bit for each NoticeOption */
    const char *text; /* may be NULL */
} Notice;

static inline bool notice_has_option(const Notice *notice, NoticeOption option)
{
    return notice->options >> option & 1;
}

/* The removal of a resource's bid, or of an area's demand bid (7.7.15.2). */
typedef struct {
    BidMarket market;
    Product product;
    Ground ground;
    Resubmission resubmission;
    bool advisory;   /* the bid is removed from advisory intervals only */
    double up_to_mw; /* the most that a resubmitted bid may offer, or INFINITY */
} Removal;

/* What an instruction tells a unit to do. A start and a stop are bounds too: at least pmin, and at most 0. */
typedef enum { MOVE_BOUND, MOVE_START, MOVE_STOP } Move;
extern const Choice moves[];

/* The last read-back of an instruction (34.13). */
typedef struct {
    const char *heard; /* NULL if there has been no read-back */
    bool wrong;
    Instant time;
    Instant confirmed; /* 0 until the operator confirms the read-back */
} ReadBack;

/* An exceptional dispatch (34.11) or an RMR dispatch (41.5.1). */
typedef struct {
    Move move;
    double min_mw, max_mw; /* infinite where there is no bound */
    Instant called; /* when the unit was first called on; an amendment of a minimum keeps the earlier time */
    ReadBack read_back;
    double price; /* negotiated with an intertie (11.5.6.1), or NAN */

    /* For an exceptional dispatch only: */
    ExceptionalType type;
    const char *line; /* the line that the dispatch relieves, or NULL */
    bool mitigated;   /* 39.10 */

    /* For an RMR dispatch only: */
    RmrOption rmr_option;
} Instruction;

/* The operator's addition to the load forecast (34.7). */
typedef struct {
    BidMarket market;
    double mw;
} ForecastAdjustment;

/* A delay of the day-ahead results (31.6.1). The window runs from their usual time to the new time. */
typedef struct {
    WaiverGround ground;
} Waiver;

/* A disturbance dispatch or a manual dispatch of RTD (34.5.2.2, 34.5.3). */
typedef struct {
    double mw; /* the energy to add, or if negative to take off */
} MeritDispatch;

/* An outage of a resource or of a branch (9.3.3). */
typedef struct {
    OutageCause cause;
    int branch; /* for RECORD_BRANCH_OUTAGE */
} Outage;

/* A simulated unit that has stopped following its dispatch. */
typedef struct {
    double output_mw;
} StuckUnit;

/* Notice to the market that a Condition 2 unit will be used out of market (zonal 30.6.1.2.2). */
typedef struct {
    const char *excuse; /* why other units need not be started first, or NULL */
} RmrNotice;

/* A lowered maximum or ramp rate, or a raised minimum (9.3.3). */
typedef struct {
    OutageCause cause;
    double min_mw, max_mw;  /* infinite where unchanged */
    double ramp_mw_per_min; /* 0 if unchanged */
} Derate;

/* A flow limit that the operator has set or released (27.5.6). */
typedef struct {
    int limit; /* numbered as in grid/limits.h */
    LimitGround ground;
    double min_mw, max_mw; /* both are infinite for a release */
} LimitOrder;

/* An order that the markets enforce a contingency that the case does not list (27.5.6). */
typedef struct {
    LimitGround ground;
    int contingency; /* its number, as in grid/contingency.h */
} Enforcement;

/* Emergency energy from a neighbouring balancing area (11.5.8.1). */
typedef struct {
    double mw;
    double price; /* as agreed, or NAN for the LMP */
} Assistance;

/* A public appeal to conserve (7.7.3). */
typedef struct {
    double saved_mw;
} Appeal;

/* The suspension of one market (7.7.1). */
typedef struct {
    Market market;
    double price; /* the administrative price, or NAN for the tariff's default */
} Suspension;

/* A change of the simulated load. */
typedef struct {
    double mw;
    double ramp_minutes; /* how long the change takes to arrive in full */
} LoadChange;

/* A change of the simulated wind or sun. */
typedef struct {
    ResourceType type;
    double mw;    /* the change at the time when it was given */
    double share; /* the same change, as a share of the type's usual availability */
    double ramp_minutes;
} WeatherChange;

/* A market whose runs fail: every run, or if the record names a resource, each run that holds its bid. */
typedef struct {
    Market market;
} MarketFault;

typedef struct {
    RecordKind kind;
    int id;
    Window window;
    const char *reason, *user;
    int resource; /* ALL_RESOURCES if the record names no resource */
    int area;     /* ALL_AREAS if the record names no area */

    Instant issued;
    bool ended;             /* a command ended the record, and cut its window short */
    bool cancelled;         /* the record was ended before its window began */
    bool amended;           /* the record was ended by another that replaces it */
    int replaces;           /* the id of the record that this one replaces, or 0 */
    int64_t seq, ended_seq; /* the journal entries that opened and ended the record */
    Instant ended_at;
    Instant planned_to; /* the end of the window as it was first given */

    union {
        Notice notice;
        Removal removal;
        Instruction instruction; /* RECORD_EXCEPTIONAL and RECORD_RMR */
        ForecastAdjustment adjustment;
        Waiver waiver;
        MeritDispatch dispatch; /* RECORD_DISTURBANCE and RECORD_MANUAL */
        Outage outage;          /* RECORD_OUTAGE and RECORD_BRANCH_OUTAGE */
        StuckUnit stuck;
        RmrNotice rmr_notice;
        Derate derate;
        LimitOrder limit_order;
        Enforcement enforcement;
        Levels reference; /* the reference levels that were granted (30.11), NAN where unchanged */
        Assistance assistance;
        Appeal appeal;
        Suspension suspension;
        LoadChange load_change;
        WeatherChange weather;
        MarketFault fault;
    };
} Record;

/* Kinds with the same sequence take their ids from one series of numbers. */
typedef enum {
    SEQUENCE_NOTICES = 1,
    SEQUENCE_REMOVALS,
    SEQUENCE_INSTRUCTIONS,
    SEQUENCE_ADJUSTMENTS,
    SEQUENCE_ORDERS
} RecordSequence;

/* What a record is about. */
typedef enum {
    SUBJECT_NONE = 1,
    SUBJECT_RESOURCE,
    SUBJECT_RESOURCE_OR_ALL,
    SUBJECT_RESOURCE_OR_AREA,
    SUBJECT_AREA_OR_ALL,
    SUBJECT_BRANCH,
    SUBJECT_LIMIT,
    SUBJECT_CONTINGENCY
} RecordSubject;

typedef enum {
    TRAIT_INSTRUCTION = 1 << 0,     /* it is read back and followed by a unit (34.13) */
    TRAIT_OUTAGE = 1 << 1,          /* it takes equipment out of service */
    TRAIT_MEASURE = 1 << 2,         /* it is an emergency measure, which `measures` lists */
    TRAIT_DISTURBANCE = 1 << 3,     /* it happens to the simulated grid, and only `events` lists it */
    TRAIT_DAY_AHEAD_ORDER = 1 << 4, /* it changes when or whether the day-ahead market runs (31.6) */
    TRAIT_RTD_ORDER = 1 << 5,       /* it runs RTD in another mode (34.5) */
    TRAIT_CHANGES_FLOWS = 1 << 6,   /* an overload alarm may date from its start */
    TRAIT_LIMITS_OUTPUT = 1 << 7,   /* it keeps a simulated unit from following its dispatch */
    TRAIT_LINGERS = 1 << 8,         /* the reserve that it activates stays active after its window (34.10) */
    TRAIT_WHOLE_DAY_AHEAD = 1 << 9, /* it binds all of a day-ahead run that falls due in its window */
    TRAIT_IN_ORDERS = 1 << 10,      /* `orders` lists it */
    TRAIT_IN_OUTAGES = 1 << 11,     /* `outages` lists it */
    TRAIT_IN_FEED = 1 << 12         /* the feed to participants carries it */
} RecordTrait;

typedef enum {
    MEMBER_NUMBER,          /* a double */
    MEMBER_MW,              /* a double, which is also the one MW figure that lists show for the record */
    MEMBER_MINUTES,         /* a double that cannot be negative */
    MEMBER_FLAG,            /* a bool */
    MEMBER_TEXT,            /* a string or NULL */
    MEMBER_CHOICE,          /* an enum, stored as its word */
    MEMBER_OPTIONAL_CHOICE, /* an enum whose default is left out */
    MEMBER_FLAG_SET         /* an unsigned with a bit for each choice, stored as one flag for each */
} MemberType;

/* One field of a kind's struct, as the journal stores it in JSON. */
typedef struct {
    const char *name;
    MemberType type;
    size_t offset;         /* within Record */
    double fallback;       /* the value of a number or a choice that is not given */
    const Choice *choices; /* the words of a choice or a flag set */
} RecordMember;

enum { MOST_RECORD_MEMBERS = 7 };

/* How one kind of record behaves. */
typedef struct {
    const char *word;    /* as it is stored and listed */
    const char *meaning; /* as messages call it */
    RecordSequence sequence;
    RecordSubject subject;
    unsigned traits; /* of RecordTrait */
    bool (*binds)(const Record *record, Market market);

    /* Adds the record's overrides. `base` has the window and the subject already, and `override` as its kind.
     * NULL for a kind that reaches the markets in another way: by their timing, network or case. */
    void (*add_overrides)(const Record *record, Override base, Arena *arena, Overrides *overrides);
    OverrideKind override;

    RecordMember members[MOST_RECORD_MEMBERS + 1]; /* in their stored order, ended by one with no name */
} RecordKindInfo;

extern const RecordKindInfo record_kinds[];

static inline bool record_has_trait(RecordKind kind, RecordTrait trait)
{
    return record_kinds[kind].traits & trait;
}

static inline bool record_is_instruction(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_INSTRUCTION);
}

static inline bool record_is_outage(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_OUTAGE);
}

static inline bool record_is_measure(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_MEASURE);
}

static inline bool record_is_disturbance(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_DISTURBANCE);
}

/* Returns false if the market takes no account of the record, as none does of a Flex Alert. */
static inline bool record_binds_market(const Record *record, Market market)
{
    return record_kinds[record->kind].binds(record, market);
}

/* Returns whether the record is about an area or all areas, rather than about equipment. */
static inline bool record_has_area(const Record *record)
{
    RecordSubject subject = record_kinds[record->kind].subject;
    return subject == SUBJECT_AREA_OR_ALL ||
           (subject == SUBJECT_RESOURCE_OR_AREA && record->resource == ALL_RESOURCES);
}

/* Returns a record that names no resource or area, and whose members all have their fallback values. */
Record record_new(RecordKind kind, Window window, const char *reason);

/* Returns a new record of another kind, with the same window, reason, user, resource and area. */
Record record_recast(const Record *record, RecordKind kind);

/* Replaces each text of the record with a copy in the arena. */
void record_own_texts(Record *record, Arena *arena);

/* Returns the record's MEMBER_MW, or NAN if its kind has none or none was given. */
double record_mw(const Record *record);

/* Adds the overrides by which the record binds a market run during `window`. */
void record_add_overrides(const Record *record, Window window, Arena *arena, Overrides *overrides);

/* Returns the record as it is after being ended at `now`. */
Record record_ended(const Record *record, Instant now);

/* The field that a member describes, as an lvalue of the C type that its MemberType names. */
#define RECORD_FIELD(record, member, type) (*(type *)((char *)(record) + (member)->offset))

#define EACH_MEMBER(member, kind)                                                                            \
    for (const RecordMember *member = record_kinds[kind].members; member->name; member++)
