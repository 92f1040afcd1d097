/* The lines of a statement, and how they are posted. Money is worked out exactly, and each line is rounded to
 * the cent. */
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

/* One line of a statement. Energy that the coordinator takes and money that it pays are positive, so the
 * amount is MWh times price. The MWh and the price may be NAN. */
typedef struct {
    Instant start;
    double mwh, price;
    int64_t cents;
    int64_t premium_cents; /* what an instruction makes it cost beyond the market's price */
    int sc, meter;
    int instruction;       /* the number of the instruction behind the line, or 0 */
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

/* A request for the formulas of the lines that `matches` accepts. */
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
    double unrounded_cents; /* what rounding has taken off the lines since the last postings_round */
    int rounded;            /* the number of lines that were rounded */
    Trace *trace;           /* or NULL */
} Postings;

/* Posts a line for `dollars`. A line that has a meter goes to that meter's coordinator. A line with no money
 * and no metered energy is left out. */
void postings_add(Postings *postings, Line line, double dollars, const Formula *formula);

/* Returns a line for a coordinator as a whole, with no meter. */
static inline Line line_for(Instant start, int sc, Charge charge, double mwh, double price)
{
    return (Line){start, mwh, price, .sc = sc, .meter = NO_METER, .charge = (unsigned char)charge};
}

static inline Line line_of_meter(Instant start, int meter, Charge charge, double mwh, double price)
{
    return (Line){start, mwh, price, .meter = meter, .charge = (unsigned char)charge};
}

/* Allocates `dollars` to the parties pro rata to their weights, rounding by largest remainder. If no party
 * has a weight, the ISO bears the amount. `basis` says what the weights are MWh of. */
void postings_allocate(Postings *postings, Charge charge, Instant start, double dollars,
                       const double *weights, const char *basis);

/* An allocation in two tiers (11.5.6.2.5.2). First each party pays for its deviation, at no more than the
 * cost of one of the `mwh` that were bought. The rest is allocated by demand. */
typedef struct {
    Charge first, second;
    Instant start;
    double dollars, mwh;
    const double *deviation_mwh, *demand_mwh;
} Tiers;

void postings_allocate_in_tiers(Postings *postings, Tiers tiers);

/* Posts to the ISO what rounding has taken off the lines since the last call, which is at most a cent for
 * each. It does not force the total to zero, so a rule that does not balance still shows. */
void postings_round(Postings *postings, Instant start);
