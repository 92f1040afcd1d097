/* The operator's actions, as a market run sees them. One binds every interval that its window overlaps. */
#pragma once

#include "common/calendar.h"

typedef enum {
    OVERRIDE_NO_ENERGY_BID,  /* of a resource */
    OVERRIDE_NO_RESERVE_BID, /* of a resource */
    OVERRIDE_EXCEPTIONAL,    /* a resource stays from min_mw to max_mw */
    OVERRIDE_RMR,            /* the same, under its contract */
    OVERRIDE_RDRR_RELEASED,  /* reliability demand response may be dispatched, in an area */
    OVERRIDE_SHED,           /* `mw` of an area's load is out */
    OVERRIDE_FORECAST        /* `mw` is added to an area's forecast */
} OverrideKind;

enum { ALL_AREAS = -1 };

typedef struct {
    OverrideKind kind;
    Window window;
    int resource, area;
    double min_mw, max_mw, mw;
} Override;

typedef LIST(Override) Overrides;
