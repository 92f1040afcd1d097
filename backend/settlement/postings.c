/* Posts lines in whole cents, allocates amounts among the parties, and accounts for the rounding. */
#include "backend/settlement/postings.h"

#include <stdlib.h>

/* Less energy than this does not show in four decimals. */
#define LEAST_MWH 5e-5

Parties parties_of(Arena *arena, const Case *grid)
{
    Parties parties = {.of_meter = NEW(arena, int, meter_count(grid))};
    EACH (const char *, sc, grid->sc_names.list)
        names_add(&parties.names, arena, *sc);
    for (int meter = 0; meter < meter_count(grid); meter++)
        parties.of_meter[meter] = meter_sc(grid, meter);
    names_add(&parties.names, arena, "ISO");
    parties.iso = names_find(&parties.names, "ISO");
    parties.count = parties.names.list.count;
    return parties;
}

static const char *formula_text(Arena *arena, const Formula *formula, const char *ending)
{
    Buffer text = {.arena = arena};
    const double *figure = formula->figures;
    for (const char *at = formula->text; *at; at++) {
        if (*at == '$')
            buffer_printf(&text, "%s$%s", *figure < 0 ? "-" : "",
                          fabs(*figure) >= 1000 ? number_grouped(fabs(*figure), 2).text
                                                : number_plain(fabs(*figure), 2, 4).text);
        else if (*at == '#')
            buffer_add(&text, number_plain(*figure, 0, 4).text);
        else
            buffer_append(&text, at, 1);
        figure += *at == '$' || *at == '#';
    }
    buffer_add(&text, ending);
    return text.bytes;
}

static void enter(Postings *postings, Line line, double dollars, const Formula *formula, const char *ending)
{
    postings->unrounded_cents += 100 * dollars - (double)line.cents;
    postings->rounded += dollars != 0;
    if (!line.cents && !(fabs(line.mwh) >= LEAST_MWH && line.meter != NO_METER))
        return;
    line.sc = line.meter == NO_METER ? line.sc : postings->parties->of_meter[line.meter];
    PUSH(postings->arena, postings->lines, line);
    if (postings->trace && postings->trace->matches(&line, postings->trace->context))
        PUSH(postings->trace->arena, postings->trace->found,
             (Worked){line, formula_text(postings->trace->arena, formula, ending)});
}

/* Half a cent goes away from zero, though binary fractions may have left it a hair short. */
static int64_t cents_of(double dollars)
{
    return llround(100 * dollars + copysign(1e-7, dollars));
}

void postings_add(Postings *postings, Line line, double dollars, const Formula *formula)
{
    line.cents = cents_of(dollars);
    enter(postings, line, dollars, formula, "");
}

typedef struct {
    int sc;
    double dollars, remainder;
    int64_t cents;
} Share;

static int by_remainder(const void *left, const void *right)
{
    const Share *a = left, *b = right;
    return fabs(a->remainder - b->remainder) > 1e-7 ? number_compare(b->remainder, a->remainder)
                                                    : a->sc - b->sc;
}

static int by_party(const void *left, const void *right)
{
    return ((const Share *)left)->sc - ((const Share *)right)->sc;
}

void postings_allocate(Postings *postings, Charge charge, Instant start, double dollars,
                       const double *weights, const char *basis)
{
    Arena scratch = {0};
    LIST(Share) shares = {0};
    double total = 0;
    int64_t left = llabs(cents_of(dollars));
    for (int sc = 0; sc < postings->parties->count; sc++)
        total += fmax(0, weights[sc]);
    for (int sc = 0; sc < postings->parties->count && dollars != 0; sc++)
        if (weights[sc] > 0) {
            double exact = 100 * fabs(dollars) * weights[sc] / total;
            PUSH(&scratch, shares,
                 (Share){sc, dollars * weights[sc] / total, exact - floor(exact), (int64_t)exact});
            left -= (int64_t)exact;
        }
    if (!shares.count) {
        postings_add(
            postings,
            (Line){start, NAN, NAN, .sc = postings->parties->iso, .meter = NO_METER, .charge = charge},
            dollars, FORMULA("$ stays with the ISO, as there is nothing to share it by", dollars));
        return;
    }
    qsort(shares.items, (size_t)shares.count, sizeof *shares.items, by_remainder);
    for (int i = 0; i < shares.count && i < left; i++)
        shares.items[i].cents++;
    qsort(shares.items, (size_t)shares.count, sizeof *shares.items, by_party);
    EACH (const Share, share, shares)
        enter(postings,
              (Line){start, weights[share->sc], dollars / total, dollars < 0 ? -share->cents : share->cents,
                     .sc = share->sc, .meter = NO_METER, .charge = charge},
              share->dollars, FORMULA("$ x # / # MWh of ", dollars, weights[share->sc], total), basis);
    arena_free(&scratch);
}

void postings_allocate_in_tiers(Postings *postings, Tiers tiers)
{
    double deviation_mwh = 0;
    for (int sc = 0; sc < postings->parties->count; sc++)
        deviation_mwh += fmax(0, tiers.deviation_mwh[sc]);
    double first =
        tiers.dollars > 0 && tiers.mwh > 0 ? tiers.dollars * fmin(1, deviation_mwh / tiers.mwh) : 0;
    postings_allocate(postings, tiers.first, tiers.start, first, tiers.deviation_mwh,
                      "net negative deviation, which pays no more than the cost of a MWh that was bought");
    postings_allocate(postings, tiers.second, tiers.start, tiers.dollars - first, tiers.demand_mwh,
                      "measured demand, for what the deviations did not pay");
}

void postings_round(Postings *postings, Instant start)
{
    double dollars = postings->unrounded_cents / 100;
    postings_add(
        postings,
        (Line){start, NAN, NAN, .sc = postings->parties->iso, .meter = NO_METER, .charge = CHARGE_ROUNDING},
        dollars, FORMULA("what rounding took off # lines, each by less than a cent", postings->rounded));
    postings->unrounded_cents = 0;
    postings->rounded = 0;
}
