/* Handles `explain price`: the parts of a price, what sets it, and what has changed since the interval
 * before. */
#include <stdlib.h>
#include <string.h>

#include "backend/analysis/dispatch_reason.h"
#include "backend/analysis/price_change.h"
#include "backend/analysis/price_parts.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/markets/explain.h"
#include "backend/handlers/network/lines.h"
#include "backend/handlers/sentences/sentences.h"
#include "backend/market/timeline.h"
#include "common/dollars.h"

enum { MOST_NAMED = 4 };

/* What one interval's price is made of. */
typedef struct {
    Market market;
    const Outcome *outcome;
    PriceParts parts;
    const char *marginal; /* the marginal units, with their prices */
    const char *nearest;  /* the name of the first of them, or NULL */
} PriceExplanation;

typedef struct {
    int resource;
    double distance; /* of the price at its bus from the node's */
} Marginal;

static int by_distance(const void *left, const void *right)
{
    const Marginal *a = left, *b = right;
    return a->distance != b->distance ? number_compare(a->distance, b->distance) : a->resource - b->resource;
}

static int by_amount(const void *left, const void *right)
{
    const CongestionPart *a = left, *b = right;
    return fabs(a->amount) != fabs(b->amount) ? number_compare(fabs(b->amount), fabs(a->amount))
                                              : a->limit - b->limit;
}

/* Puts the largest parts of congestion first, and the marginal units whose prices are nearest the node's. */
static PriceExplanation read_solved(const SolvedInterval *solved, int node)
{
    Buffer names = {.arena = solved->arena};
    LIST(Marginal) units = {0};
    PriceParts parts = price_parts(solved, node);
    for (int r = 0; r < solved->grid->resources.count; r++)
        if (dispatch_reason(solved, r).why == WHY_MARGINAL)
            PUSH(solved->arena, units, (Marginal){r, fabs(solved_lmp(solved, r) - parts.lmp)});
    if (units.count)
        qsort(units.items, (size_t)units.count, sizeof *units.items, by_distance);
    if (parts.limits.count)
        qsort(parts.limits.items, (size_t)parts.limits.count, sizeof *parts.limits.items, by_amount);
    for (int i = 0; i < min_int(units.count, MOST_NAMED); i++) {
        int r = units.items[i].resource;
        buffer_join(&names, ", ",
                    arena_printf(solved->arena, "%s at %s", solved->grid->resources.items[r].name,
                                 dollars_grouped(solved_lmp(solved, r), 2).text));
    }
    if (units.count > MOST_NAMED)
        buffer_printf(&names, " and %d more", units.count - MOST_NAMED);
    return (PriceExplanation){solved->market, solved->outcome, parts, buffer_text(&names),
                              units.count ? solved->grid->resources.items[units.items[0].resource].name
                                          : NULL};
}

static const CongestionPart *find_part(const PriceExplanation *reading, int limit)
{
    EACH (const CongestionPart, part, reading->parts.limits)
        if (part->limit == limit)
            return part;
    return NULL;
}

static void add_limit(const Call *call, int limit, const PriceExplanation *now,
                      const PriceExplanation *before)
{
    const CongestionPart *is = find_part(now, limit), *was = before ? find_part(before, limit) : NULL;
    PriceRow row = {"congestion", call_limit_name(call, limit), 0, before ? 0 : NAN, NAN, NAN};
    if (is)
        row = (PriceRow){row.part, row.name, is->amount, row.before, is->shadow_price, is->shift_factor};
    if (was)
        row.before = was->amount;
    if (row.now != 0 || (was && was->amount != 0))
        explain_add_row(call, now->market, row);
}

/* Adds the limits that bind now, and then those that have stopped binding. `before` may be NULL. */
static void add_limits(const Call *call, const PriceExplanation *now, const PriceExplanation *before)
{
    EACH (const CongestionPart, part, now->parts.limits)
        add_limit(call, part->limit, now, before);
    if (before)
        EACH (const CongestionPart, part, before->parts.limits)
            if (!find_part(now, part->limit))
                add_limit(call, part->limit, now, before);
    if (now->parts.tie != 0 || (before && before->parts.tie != 0))
        explain_add_row(call, now->market,
                        (PriceRow){"congestion", "its scheduling limit", now->parts.tie,
                                   before ? before->parts.tie : NAN, NAN, NAN});
}

static const char *what_sets_it(const Call *call, const PriceExplanation *reading)
{
    const Outcome *outcome = reading->outcome;
    if (basis_is_fallback(outcome->basis))
        return "The run gave no result, so an earlier price stands (34.5.3).";
    if (basis_is_administrative(outcome->basis))
        return "The market is disrupted, so this is an administrative price: the operator's, else the "
               "day-ahead one, else the last that was valid (7.7.1).";
    if (basis_is_merit_order(outcome->basis))
        return "The last bid that the operator's dispatch took is the price at every node (34.5.3).";
    if (call->grid->uses.zonal && !*reading->marginal)
        return "In the zonal market the DAM and FMM prices are usage charges, from the adjustment bids "
               "(zonal 27.1). RTD's is that of the zone's next MW (zonal 34.9).";
    /* In an island, or behind a limit, a price can be low while load is unmet elsewhere. */
    bool is_scarce = outcome->shortage_mw > 0 && reading->parts.lmp >= call->grid->tariff.energy_bid_cap / 2;
    const char *bound =
        is_scarce ? "Load is unmet, so the bid cap sets the price (27.4.3). "
        : outcome->surplus_mw > 0 || outcome->cut_mw > 0
            ? "Supply or a self-schedule had to give way, at the floor or the cap (27.4.3). "
        : outcome_relaxed_count(outcome) ? "A limit is relaxed, and its penalty is in the price (27.4.3). "
        : outcome->shortage_mw > 0       ? "Load is unmet, but none that energy from here could reach. "
                                         : "";
    if (*reading->marginal)
        return arena_printf(call->arena, "%sMarginal: %s.", bound, reading->marginal);
    return *bound ? arena_slice(call->arena, bound, strlen(bound) - 1)
                  : "No bid is marginal by itself. The next MW comes from a unit that must also give up a "
                    "service, stored energy, or ramp for a later interval.";
}

static void join_change(Buffer *changes, const char *what, double change_mw)
{
    if (fabs(change_mw) >= 0.5)
        buffer_join(changes, "; ",
                    arena_printf(changes->arena, "%s %s %s MW", what, change_mw > 0 ? "rose" : "fell",
                                 number_grouped(fabs(change_mw), 0).text));
}

static void join_limits(const Call *call, Buffer *changes, const PriceExplanation *reading,
                        const PriceExplanation *other, const char *verb)
{
    EACH (const CongestionPart, part, reading->parts.limits)
        if ((fabs(part->amount) >= SAME_PRICE || reading->parts.limits.count <= MOST_NAMED) &&
            !find_part(other, part->limit))
            buffer_join(changes, "; ",
                        arena_printf(call->arena, "%s %s", call_limit_name(call, part->limit), verb));
}

/* Names the records that bound the run of one of the two intervals, and not that of the other. */
static void join_records(const Call *call, Market market, Buffer *changes, const PriceExplanation *now,
                         const PriceExplanation *before)
{
    EACH (const Record, record, call->desk->records) {
        bool binds[2];
        for (int i = 0; i < 2; i++) {
            Window interval = market_interval(market, (i ? before : now)->outcome->start);
            Instant seen_at =
                market_publication(&call->grid->tariff, market, market_binding(market, interval.from).from);
            Window window = {record->window.from, record->ended && record->window.to >= seen_at
                                                      ? record->planned_to
                                                      : record->window.to};
            binds[i] = record->issued < seen_at && !record->cancelled &&
                       record_binds_market(record, market) && windows_overlap(window, interval);
        }
        if (binds[0] != binds[1])
            buffer_join(changes, "; ",
                        arena_printf(call->arena, "%s %d %s", record_kinds[record->kind].meaning, record->id,
                                     binds[0] ? "began" : "ended"));
    }
}

static void note_changes(const Call *call, Market market, const PriceExplanation *now,
                         const PriceExplanation *before, Words supply)
{
    const Outcome *a = before->outcome, *b = now->outcome;
    Buffer changes = {.arena = call->arena};
    double change = now->parts.lmp - before->parts.lmp;
    join_records(call, market, &changes, now, before);
    EACH (const char *, clause, supply)
        buffer_join(&changes, "; ", *clause);
    join_change(&changes, "demand", b->load_mw + b->adjustment_mw - a->load_mw - a->adjustment_mw);
    join_change(&changes, "load shed", b->shed_mw - a->shed_mw);
    join_change(&changes, "unmet load", b->shortage_mw - a->shortage_mw);
    join_limits(call, &changes, now, before, "began to bind");
    join_limits(call, &changes, before, now, "stopped binding");
    if (fabs(change) >= SAME_PRICE && before->nearest && before->nearest != now->nearest)
        buffer_join(&changes, "; ", arena_printf(call->arena, "the margin was %s", before->nearest));
    notes_add(call->notes, "%s", explain_change(call, a, change, &changes));
}

static void add_parts(const Call *call, const PriceExplanation *now, const PriceExplanation *before)
{
    const PriceParts *is = &now->parts, *was = &before->parts;
    const char *rest = "small shift factors";
    if (fabs(is->rest) < SAME_PRICE)
        rest = "rounding";
    else if (basis_is_administrative(now->outcome->basis))
        rest = "administrative";
    explain_add_row(call, now->market, (PriceRow){"energy", "system", is->energy, was->energy, NAN, NAN});
    add_limits(call, now, before->outcome ? before : NULL);
    if (is->rest != 0)
        explain_add_row(call, now->market, (PriceRow){"congestion", rest, is->rest, was->rest, NAN, NAN});
    explain_add_row(call, now->market, (PriceRow){"loss", "marginal losses", is->loss, was->loss, NAN, NAN});
}

/* An interval's network holds only until the next is rebuilt, so each is read before that. */
static bool explain_node(const Call *call, int node, Market market, Instant at)
{
    SolvedInterval solved, earlier_one;
    if (!engine_solved_interval(call->engine, call->arena, market, at, &solved, call->error))
        return false;
    int islands = solved.network->island_count;
    PriceExplanation now = read_solved(&solved, node), before = {.parts = {NAN, NAN, NAN, .rest = NAN}};
    if (solved.before) {
        if (!engine_solved_interval(call->engine, call->arena, market, at - market_length(market),
                                    &earlier_one, call->error))
            return false;
        before = read_solved(&earlier_one, node);
    }
    add_parts(call, &now, &before);
    notes_add(call->notes, "%s is %s/MWh in %s. %s",
              node == SYSTEM_NODE ? "The system price" : call->grid->node_names.list.items[node],
              dollars_grouped(now.parts.lmp, 2).text, explain_interval_name(call, market, now.outcome),
              what_sets_it(call, &now));
    if (islands > 1)
        notes_add(call->notes, "The network is in %d islands, and each is priced by itself.", islands);
    if (before.outcome)
        note_changes(call, market, &now, &before, price_change_supply(call->arena, &earlier_one, &solved));
    return true;
}

/* A market with no result for the time is passed over with a note, unless no market has one. */
static bool explain_all_markets(const Call *call, int node, Instant at)
{
    for (int market = MARKET_RTD; market >= MARKET_DAM; market--) {
        bool is_published = window_holds(engine_published(call->engine, (Market)market), at);
        if (market == MARKET_DAM && !call->grid->uses.day_ahead)
            continue;
        if (!is_published || !explain_node(call, node, (Market)market, at))
            notes_add(call->notes, "%s",
                      sentence_from(call->arena, is_published
                                                     ? call->error->message
                                                     : arena_printf(call->arena, "%s has not published %s",
                                                                    market_title((Market)market),
                                                                    time_brief(at, call->now).text)));
    }
    return call->table->rows.count || FAIL(call->error, "no market has a result for %s", time_label(at).text);
}

bool handle_explain_price(Call *call)
{
    static const Column columns[] = {{"part"},
                                     {"name"},
                                     {"amount", COLUMN_PRICE},
                                     {"change", COLUMN_PRICE},
                                     {"shadow_price", COLUMN_PRICE},
                                     {"shift_factor", COLUMN_NUMBER},
                                     {"market"}};
    const char *name = request_text(call->request, "node");
    bool all_markets = request_text(call->request, "all-markets");
    bool is_system = text_same(name, "system") && names_find(&call->grid->node_names, name) < 0 &&
                     names_find(&call->grid->area_names, name) < 0;
    int node = SYSTEM_NODE;
    Market market = MARKET_RTD;
    Instant at = 0;
    if (all_markets && (request_text(call->request, "market") || request_text(call->request, "service")))
        return FAIL_AS(call->error, ERROR_USAGE, "--all-markets goes with neither --market nor --service");
    if (!explain_read_interval(call, &market, &at))
        return false;
    TABLE_START(call->table, columns);
    if (request_text(call->request, "service"))
        return explain_service(call, market, at);
    if (!is_system && !call_node(call, &node))
        return false;
    return all_markets ? explain_all_markets(call, node, at) : explain_node(call, node, market, at);
}
