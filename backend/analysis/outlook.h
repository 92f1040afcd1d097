/* Load against what could serve it, over the past and the coming hours, and the notice that this supports. */
#pragma once

#include "backend/market/history.h"
#include "backend/operations/desk.h"

/* Where a figure comes from, the surest first. Beyond STUC's sight it is capacity less load and losses. */
typedef enum { SOURCE_ACTUAL, SOURCE_RTD, SOURCE_FMM, SOURCE_STUC, SOURCE_ESTIMATE } Source;
extern const Choice sources[];

/* Five minutes. */
typedef struct {
    Instant start;
    Source source;
    double load_mw, net_load_mw; /* after load shed; the second is less wind and sun */
    double capacity_mw; /* what is bid and can run by then; of limited energy, only what is planned */
    double reserve_mw, required_mw, unmet_mw, shed_mw;
} OutlookPoint;

typedef LIST(OutlookPoint) Outlook;

/* Of load and reserve together. */
static inline double outlook_short_mw(const OutlookPoint *point)
{
    return published(point->unmet_mw + fmax(0, point->required_mw - point->reserve_mw));
}

/* `past` has RTD's binding intervals up to the one that holds now, which the history then follows to `until`.
 */
Outlook outlook_gather(Arena *arena, const Desk *desk, const History *history, Run past, Instant until);

/* The first shortfall from now on. */
typedef struct {
    Window window;               /* from is NEVER if there is none */
    Instant unmet_from;          /* or NEVER */
    const OutlookPoint *deepest; /* or else the one with the least capacity to spare */
    double worst_unmet_mw;
    const OutlookPoint *present;
} Shortfall;

Shortfall outlook_shortfall(Outlook outlook, Instant now);

/* A Level, or -1 for none. docs/tariff.md has the thresholds. `overloaded` is of the network now. */
int outlook_level(const Shortfall *shortfall, const Desk *desk, bool overloaded, Instant now);

/* "Reserve is short from 18:05 to 20:10, by up to 1,250 MW at 19:00." It ends in a full stop. */
const char *outlook_words(Arena *arena, const Shortfall *shortfall, Instant now);
