/* Lines of a statement, and posting them. Money is worked out exactly, and each line is rounded to the cent.
 */
#pragma once

#include "backend/grid/meters.h"
#include "backend/settlement/charges.h"

/* Who has a statement: each coordinator, and last the ISO for its own accounts. */
typedef struct {
    Names names;
    int count, iso;
    int *of_meter;
} Parties;

Parties parties_of(Arena *arena, const Case *grid);

/* What the coordinator takes and pays is positive, so the amount is MWh times price. Either may be NAN. */
typedef struct {
    Instant start;
    double mwh, price;
    int64_t cents;
    int64_t premium_cents; /* what an instruction makes it cost beyond the market's price */
    int sc, meter;
    int instruction;       /* its number, or 0 */
    unsigned char charge;  /* a Charge */
    unsigned char quality; /* a Quality */
} Line;

typedef LIST(Line) Lines;

/* How a line was worked out. Each # in the text stands for the next figure, and each $ for the next as money.
 */
typedef struct {
    const char *text;
    double figures[10];
} Formula;

#define FORMULA(text, ...) (&(const Formula){text, {__VA_ARGS__}})

typedef struct {
    Line line;
    const char *formula;
} Worked;

/* Asks for the formulas of the lines that it matches. */
typedef struct {
    Arena *arena;
    bool (*matches)(const Line *line, const void *context);
    const void *context;
    LIST(Worked) found;
} Trace;

typedef struct {
    Arena *arena;
    const Parties *parties;
    Lines lines;
    double unrounded_cents; /* what rounding has taken off the lines since the last book_round */
    int rounded;            /* how many those are */
    Trace *trace;           /* or NULL */
} Book;

/* The line's coordinator is its meter's, if it has one. A line of nothing is left out. */
void book_post(Book *book, Line line, double dollars, const Formula *formula);

/* A line of no meter. */
static inline Line line_for(Instant start, int sc, Charge charge, double mwh, double price)
{
    return (Line){start, mwh, price, .sc = sc, .meter = NO_METER, .charge = (unsigned char)charge};
}

static inline Line line_of_meter(Instant start, int meter, Charge charge, double mwh, double price)
{
    return (Line){start, mwh, price, .meter = meter, .charge = (unsigned char)charge};
}

/* Charges `dollars` to the parties in the ratio of their weights, by largest remainder, or with no weight to
 * the ISO. `basis` says what the weights are MWh of. */
void book_share(Book *book, Charge charge, Instant start, double dollars, const double *weights,
                const char *basis);

/* In two tiers: each pays for its deviation at no more than the cost of one of the `mwh` that were bought,
 * and the rest goes by demand (11.5.6.2.5.2). */
typedef struct {
    Charge first, second;
    Instant start;
    double dollars, mwh;
    const double *deviation_mwh, *demand_mwh;
} Tiers;

void book_share_in_tiers(Book *book, Tiers tiers);

/* Posts to the ISO what rounding has taken off the lines since the last call: at most a cent for each. It
 * does not look at their total, so that stays off zero if a rule does not balance. */
void book_round(Book *book, Instant start);
