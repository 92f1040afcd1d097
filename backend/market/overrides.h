/* The operator's actions, as a market run sees them. An override binds every interval that its window
 * overlaps. */
#pragma once

#include "common/calendar.h"
#include "common/vocabulary.h"

typedef enum {
    OVERRIDE_NO_BID,           /* a resource's bid for a product is removed */
    OVERRIDE_EXCEPTIONAL,      /* a resource stays from min_mw to max_mw */
    OVERRIDE_RMR,              /* an RMR unit stays from min_mw to max_mw under its contract */
    OVERRIDE_OUTAGE,           /* a resource gives nothing */
    OVERRIDE_RDRR_RELEASED,    /* reliability demand response may be dispatched, in an area */
    OVERRIDE_RESERVE_RELEASED, /* contingency-only reserve may give energy, at the bid cap (34.10) */
    OVERRIDE_SHED,             /* `mw` of an area's load is out, in the intervals that start in the window */
    OVERRIDE_BUS_SHED,         /* likewise, `mw` of the load at one bus, on top of that */
    OVERRIDE_FORECAST,         /* `mw` is added to an area's forecast */
    OVERRIDE_CONTINGENCY,      /* contingency dispatch, with one resource's reserve or all (34.5.2.1) */
    OVERRIDE_DISTURBANCE,      /* disturbance dispatch of `mw` (34.5.2.2) */
    OVERRIDE_MANUAL,           /* `mw` is dispatched in merit order, from one resource or all (34.5.3) */
    OVERRIDE_DERATE,      /* a resource can give at most max_mw, and while it is on at least min_mw (9.3.3) */
    OVERRIDE_HELD,        /* a resource that does not follow is dispatched at its output, `mw` (34.13.2) */
    OVERRIDE_LIMIT,       /* a flow stays from min_mw to max_mw, in place of its limit (27.5.6) */
    OVERRIDE_ENFORCED,    /* the branches stay within their emergency limits after `contingency` (27.5.6) */
    OVERRIDE_BID_TOP,     /* a resource's energy bid may not be extended above max_mw (7.7.15.2.2) */
    OVERRIDE_NO_DEMAND,   /* an area's day-ahead demand bid is removed (7.7.15.2.3) */
    OVERRIDE_CURTAILABLE, /* demand response in an area may be curtailed beyond its bid (7.7.1) */
    OVERRIDE_EXPORT_CUT,  /* an export, or each, keeps only what is as firm as load (40.6.11) */
    OVERRIDE_SUSPENDED,   /* the market publishes administrative prices: `mw`, unless that is NAN */
    OVERRIDE_COMMS_OUTAGE, /* communications are out (7.7.14.2.2) */
    OVERRIDE_VOICE,        /* a resource has bid by voice during a communications outage */
    OVERRIDE_FAULT,        /* the run fails: always, or only while it has a resource's energy bid */
    OVERRIDE_ABORT         /* the day-ahead market does not run (31.6.3) */
} OverrideKind;

enum { ALL_AREAS = -1, ALL_RESOURCES = -1 };

typedef struct {
    OverrideKind kind;
    Window window;
    int resource, area;
    double min_mw, max_mw, mw;
    Product product;
    Instant issued;
    int limit;
    bool advisory; /* it leaves binding intervals alone (7.7.15.2.2) */
    bool derates;  /* of a limit: the branch itself can carry less */
    int contingency;
    int bus;
} Override;

typedef LIST(Override) Overrides;
