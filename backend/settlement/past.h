/* What a day's statement needs of the days before it: the month's totals on its last day, and each party's
 * size for a payment default. It is gathered from the lines of their hours. */
#pragma once

#include "backend/settlement/book.h"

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
    Declines imports, exports;    /* these four are of the month */
    double short_mwh, demand_mwh; /* its net negative deviations, and its measured demand */
    double net_dollars, gross_dollars, size_mwh[SIZE_COUNT];
} PartyPast;

typedef struct {
    const Case *grid;
    const Parties *parties;
    Deals deals;
    Day day, first_day; /* the first that it needs; the day after `day` if it needs none */
    Day month_from;     /* the same for the month, which closes only on its last day or the case's */
    PartyPast *of_party;
    Intermittent *of_resource;
} Past;

Past past_new(Arena *arena, const Case *grid, const Parties *parties, Deals deals, Day day);

/* As month_from. */
Day past_month_from(const Case *grid, Deals deals, Day day);

/* Takes in some whole hours of a day. */
void past_add(const Past *past, Day day, Lines lines);

/* Whether this day's statement has an amount. */
static inline bool past_carries(const Past *past, const Deal *amount)
{
    return trading_day(amount->window.from) == past->day &&
           deal_window(past->deals, amount).to > amount->window.from;
}
