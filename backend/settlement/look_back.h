/* The look-back: what a day's statement needs of the days before it. That is the month's totals on its last
 * day, and each party's market activity for a payment default. Both are gathered from those days' lines. */
#pragma once

#include "backend/settlement/postings.h"

typedef struct {
    double scheduled_mwh, declined_mwh, potential_dollars; /* of block interties in one direction */
} Declines;

typedef struct {
    double forecast_mwh, forecast_dollars, metered_mwh, metered_dollars;
    double paid_dollars; /* by the markets, in the hours that it was a participating intermittent resource */
} Intermittent;

/* The five measures of 11.29.17.2.1(c). */
typedef enum {
    SIZE_SCHEDULED_SUPPLY,
    SIZE_SUPPLY,
    SIZE_SCHEDULED_DEMAND,
    SIZE_DEMAND,
    SIZE_CRRS,
    SIZE_TRADES,
    SIZE_COUNT
} SizeMeasure;

typedef struct {
    Declines imports, exports;    /* these and the next two fields cover the month */
    double short_mwh, demand_mwh; /* its net negative deviations, and its measured demand */
    double net_dollars, gross_dollars, size_mwh[SIZE_COUNT];
} PartyTotals;

typedef struct {
    const Case *grid;
    const Parties *parties;
    Deals deals;
    Day day, first_day; /* first_day is the first that is needed, or day + 1 if none is */
    Day month_from;     /* the month's first day if `day` ends the month or the case; else day + 1 */
    PartyTotals *of_party;
    Intermittent *of_resource;
} LookBack;

LookBack look_back_new(Arena *arena, const Case *grid, const Parties *parties, Deals deals, Day day);

/* Returns the `month_from` of a day's look-back. It is day + 1 too if the month has no tag and no
 * participating intermittent resource. */
Day look_back_month_from(const Case *grid, Deals deals, Day day);

/* Adds the lines of some whole hours of a day to the totals. */
void look_back_add(const LookBack *look_back, Day day, Lines lines);

/* Returns whether a default or a claim is on this day's statement. */
static inline bool look_back_carries(const LookBack *look_back, const Deal *amount)
{
    return trading_day(amount->window.from) == look_back->day &&
           deal_window(look_back->deals, amount).to > amount->window.from;
}
