/* The outlook: load against what could serve it, from two hours ago to the end of the last day that the
 * day-ahead market has run for.
 *
 * Each coming interval starts from the run that sees it best: RTD, then FMM, then STUC. STUC runs only once
 * an hour, so each figure is corrected for what has changed on the desk since its run: trips, derates,
 * instructions, shed load and forecasts. Beyond STUC a figure is an estimate: capacity less load, losses and
 * reserve. */
#pragma once

#include "backend/market/history.h"
#include "backend/operations/desk.h"

#define OUTLOOK_PAST (2 * HOUR)

/* Up to here the outlook has every RTD interval. Beyond, it has a point every half hour. */
#define OUTLOOK_NEAR (6 * HOUR)

/* Where a figure comes from, the surest first. */
typedef enum { SOURCE_ACTUAL, SOURCE_RTD, SOURCE_FMM, SOURCE_STUC, SOURCE_ESTIMATE } Source;
extern const Choice sources[];

typedef struct {
    Window window;
    Source source;
    double load_mw, net_load_mw; /* after load shed; net load is less wind and sun */
    double capacity_mw;
    double reserve_mw, required_mw, unmet_mw, shed_mw;
    double spare_mw;     /* capacity beyond load, losses and the required reserve; 0 where supply is short */
    double unstarted_mw; /* the part of the capacity that nobody has started, and the market cannot */
    double change_mw; /* what supply has gained on load since the run of this figure; negative for a loss */
    const Outcome *plan; /* the run's result or the day-ahead schedule, or NULL. It belongs to the history. */
} OutlookPoint;

typedef LIST(OutlookPoint) Outlook;

/* Returns the shortfall of load and reserve together. */
static inline double outlook_short_mw(const OutlookPoint *point)
{
    return published(point->unmet_mw + fmax(0, point->required_mw - point->reserve_mw));
}

typedef struct {
    const Desk *desk;
    const History *history;
    Run past;                          /* RTD's binding intervals, up to the one that holds now */
    int64_t seen_seq[SOURCE_ESTIMATE]; /* the last journal entry that the latest RTD, FMM and STUC run saw */
    Instant until;
} OutlookInput;

Outlook outlook_gather(Arena *arena, const OutlookInput *input);

/* Applies a gain of supply to a point's figures. A gain serves unmet load first, then fills reserve, and the
 * rest is spare. A loss, which is negative, takes them in the opposite order. */
void outlook_add_supply(OutlookPoint *point, double gain_mw);

/* Returns a sentence that says which source each part of the outlook comes from. */
const char *outlook_sources_in_words(Arena *arena, Outlook outlook, Instant now);
