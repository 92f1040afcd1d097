/* Deals: whatever affects the market or its settlement besides the bids of resources and loads, such as a
 * virtual bid, a transmission right, a trade or an intertie's tag. A case brings some, and commands add more.
 * Each is one row of a table in gridcon-deals(5).
 *
 * This file holds each kind's fields. deal_kinds.h says how each kind behaves, deal_query.h picks the deals
 * that are in force, and deal_rules.h validates a new one. */
#pragma once

#include "backend/grid/bid.h"
#include "common/deal_words.h"

/* An optional coordinator, node, meter, line or market that was left out. */
enum { NO_ONE = -1 };

/* In these structs an `sc`, a `node`, a `meter` and a `resource` are numbers in the case. A `line` is the
 * number of a branch's or a path's limit (limits.h), and a `direction` is 0 for forward or 1 for reverse. */

typedef struct {
    int sc, node;
    VirtualSide side;
    BidSteps steps;
} VirtualBid;

typedef struct {
    const char *reason;
    int sc, node; /* NO_ONE for all */
} VirtualSuspension;

/* An existing transmission contract (ETC) or a transmission ownership right (TOR). */
typedef struct {
    const char *name;
    RightType type;
    int source_meter, sink_meter;
    double mw, scheduled_mw;
    int line, direction; /* where its unscheduled MW are reserved; the line may be NO_ONE */
    double loss_share;   /* what a TOR pays in place of marginal losses, or NAN */
} TransmissionRight;

/* A congestion revenue right. */
typedef struct {
    const char *name;
    int sc, source_node, sink_node;
    double mw;
    CrrType type;
} Crr;

/* A trade between two scheduling coordinators. */
typedef struct {
    const char *name;
    int seller, buyer;
    int submitter; /* the side that submitted this row, or NO_ONE if it speaks for both */
    double mw;
    TradeProduct product;
    int node, resource; /* a trade of energy has a LAP or a resource, and the other is NO_ONE */
} Trade;

/* The part of an intertie schedule that is still tagged, and so will flow. */
typedef struct {
    int resource;
    double mw;
    TagType type;
} IntertieTag;

typedef struct {
    int line, direction;
    double trm_mw, cbm_mw; /* the transmission reliability margin and the capacity benefit margin */
} LineMargin;

typedef struct {
    int meter;
    Election option;
    int partner_meter; /* the export that an import is paired with, or NO_ONE */
} ElectedOption;

typedef struct {
    int resource;
    MileageWay way;
    double price;      /* in $ for each MW moved */
    double multiplier; /* the MW moved for each MW of regulation held */
    double accuracy;   /* the share of instructed movement that it follows, or NAN for all */
} MileageBid;

typedef struct {
    int resource, configuration; /* configurations count from 0 */
    double pmin_mw, pmax_mw;     /* NAN for a limit that is unchanged */
} ConfigurationRerate;

typedef struct {
    int sc;
    double unpaid_dollars;
} PaymentDefault;

typedef struct {
    int resource;
    double dollars;
    const char *reason;
} FuelCostClaim;

typedef struct {
    Service service;
    double mw;
    int region;
} ServiceRequirement;

/* The scheduling limit of an intertie's scheduling point. */
typedef struct {
    int node;
    double import_mw, export_mw; /* an export limit of NAN equals the import limit */
} IntertieLimit;

/* A call on a reliability must-run unit for an ancillary service. */
typedef struct {
    int resource;
    Service service;
    double mw;
    const char *reason;
} RmrCall;

typedef struct {
    int line;
    Designation status;
} PathDesignation;

typedef struct {
    const char *reason;
} HaspAbort;

typedef struct {
    int meter; /* of an area */
    double mw;
    ResponseTrigger trigger;
} DemandResponse;

typedef struct {
    int line, direction;
    double mw;
} UnscheduledFlow;

/* One row of a balanced schedule: a resource's output, an area's load, or a trade in an area's zone. */
typedef struct {
    int meter;
    double mw;
    int seller, buyer; /* NO_ONE unless the row is a trade */
} ZonalSchedule;

/* An auction of firm transmission rights. */
typedef struct {
    const char *name;
    int line, direction;
    double offered_mw;
    double opening_price; /* in $ for a MW-year */
    int owner_sc;
} FtrAuction;

typedef struct {
    const char *auction; /* its name */
    int sc;
    double round; /* a whole number from 1, once validated */
    double mw;
} FtrBid;

/* Ends another deal at the start of this one's window. */
typedef struct {
    int deal_id;
} DealEnd;

typedef struct {
    DealKind kind;
    int id;     /* counts from 1, in the order in which deals were entered */
    int market; /* the BidMarket that its row names, or NO_ONE */
    Window window;
    int first_hour, last_hour; /* the hours ending in which it applies each day; 0 for all */
    Words texts;               /* its cells as they were written, by column. The journal stores these */
    int64_t seq;               /* the journal entry that brought it; 0 if it came with the case */
    union {
        VirtualBid virtual_bid;
        VirtualSuspension suspension;
        TransmissionRight right;
        Crr crr;
        Trade trade;
        IntertieTag tag;
        LineMargin margin;
        ElectedOption election;
        MileageBid mileage;
        ConfigurationRerate rerate;
        PaymentDefault payment_default;
        FuelCostClaim claim;
        ServiceRequirement requirement;
        IntertieLimit intertie;
        RmrCall rmr_call;
        PathDesignation designation;
        HaspAbort hasp_abort;
        DemandResponse response;
        UnscheduledFlow unscheduled;
        ZonalSchedule schedule;
        FtrAuction auction;
        FtrBid auction_bid;
        DealEnd end;
    };
} Deal;

typedef LIST(Deal) Deals;

/* Loops over the deals of one kind. */
#define DEALS(deal, deals, which)                                                                            \
    EACH (const Deal, deal, deals)                                                                           \
        if ((deal)->kind == (which))

/* Returns the deal's window, cut short if `deal end` ended it. */
Window deal_window(Deals all, const Deal *deal);

/* Returns the first time at or after `time` that lies in one of the deal's hours of the day. */
Instant deal_next_hour(const Deal *deal, Instant time);

/* Returns the deal that a DEAL_END ends, or for any other kind the deal itself. */
const Deal *deal_subject(Deals all, const Deal *deal);

/* Gives a bid in an auction the window of the rights on sale. Any other deal is left as it is. */
void deal_follow_auction(Deals all, Deal *deal);

/* Each of these searches the deals that are in force, as deals_at gives them, and returns NULL if it finds
 * none. */
const Deal *deals_election(Deals deals, int meter, Election option);
const Deal *deals_intertie_limit(Deals deals, int node);
const IntertieTag *deals_tag(Deals deals, int resource);
const MileageBid *deals_mileage_bid(Deals deals, int resource, MileageWay way);
const ConfigurationRerate *deals_rerate(Deals deals, int resource, int configuration);
const RmrCall *deals_rmr_call(Deals deals, int resource, Service service);
const PathDesignation *deals_designation(Deals deals, int line);
const HaspAbort *deals_hasp_abort(Deals deals);

/* Returns whether an area or a resource has elected an option. */
static inline bool deals_elect(Deals deals, int meter, Election option)
{
    return deals.count && deals_election(deals, meter, option);
}

/* 28.1.5: returns whether a trade counts. It does if its row speaks for both sides, or once both sides have
 * submitted the same terms. Of such a pair only the seller's row counts. */
bool deals_match_trade(Deals deals, const Deal *deal);

/* Returns whether the operator has suspended a virtual bid. */
bool deals_suspend(Deals deals, const VirtualBid *bid);

/* Returns whether a scheduling point is rated at zero both ways. */
static inline bool intertie_is_closed(const IntertieLimit *limit)
{
    return limit->import_mw == 0 && !(limit->export_mw > 0);
}

static inline bool schedule_is_trade(const ZonalSchedule *row)
{
    return row->seller != NO_ONE;
}
