/* explain price, explain unit, rule */
#include <stdlib.h>
#include <string.h>

#include "backend/analysis/dispatch_reason.h"
#include "backend/analysis/price_change.h"
#include "backend/analysis/price_parts.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/call.h"
#include "backend/market/timeline.h"
#include "common/dollars.h"
#include "common/rules.h"

enum { MOST_NAMED = 4 };

static bool solved_from_request(const Call *call, Instant shift, SolvedInterval *solved)
{
    Market market =
        request_text(call->request, "market") ? (Market)request_choice(call->request, "market") : MARKET_RTD;
    Instant at = earlier(call->now, case_span(call->grid).to - 1);
    return call_time(call, "at", &at) &&
           engine_solved_interval(call->engine, call->arena, market, at + shift * market_length(market),
                                  solved, call->error);
}

static const char *interval_name(const Call *call, Market market, const Outcome *outcome)
{
    return arena_printf(call->arena, "%s at %s%s", market_title(market),
                        time_brief(outcome->start, call->now).text,
                        outcome->start >= engine_published(call->engine, market).to ? " (advisory)" : "");
}

/* What one interval's price is made of. It outlasts the scene. */
typedef struct {
    const Outcome *outcome;
    PriceParts parts;
    const char *marginal;
    const char *nearest; /* the name of the first of them, or NULL */
} Study;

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

/* The largest parts come first, and the marginal units whose prices are nearest. */
static Study read_solved(const SolvedInterval *solved, int node)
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
    return (Study){solved->outcome, parts, buffer_text(&names),
                   units.count ? solved->grid->resources.items[units.items[0].resource].name : NULL};
}

static const CongestionPart *find_part(const Study *reading, int limit)
{
    EACH (const CongestionPart, part, reading->parts.limits)
        if (part->limit == limit)
            return part;
    return NULL;
}

static void add_part(const Call *call, const char *part, const char *name, const double amounts[2],
                     const CongestionPart *of)
{
    TABLE_ADD(call->table, cell_text(part), cell_text(name), cell_number(amounts[0]),
              cell_number(published(amounts[0] - amounts[1])), cell_number(of ? of->shadow_price : NAN),
              cell_number(of ? of->shift_factor : NAN));
}

static void add_limits(const Call *call, const Study *now, const Study *before)
{
    for (const Study *reading = now; reading; reading = reading == now ? before : NULL)
        EACH (const CongestionPart, part, reading->parts.limits) {
            const CongestionPart *is = find_part(now, part->limit),
                                 *was = before ? find_part(before, part->limit) : NULL;
            double amounts[] = {is ? is->amount : 0, was ? was->amount : before ? 0 : NAN};
            if ((reading == now || !is) && (amounts[0] != 0 || (was && was->amount != 0)))
                add_part(call, "congestion", call_limit_name(call, part->limit), amounts, is);
        }
    if (now->parts.tie != 0 || (before && before->parts.tie != 0))
        add_part(call, "congestion", "its scheduling limit",
                 (double[]){now->parts.tie, before ? before->parts.tie : NAN}, NULL);
}

static const char *what_sets_it(const Call *call, const Study *reading)
{
    const Outcome *outcome = reading->outcome;
    if (basis_is_fallback(outcome->basis))
        return "The run gave no result, so an earlier price stands (34.5.3).";
    if (outcome->basis >= BASIS_SUSPENDED)
        return "The market is disrupted, so this is an administrative price: the operator's, else the "
               "day-ahead one, else the last that was valid (7.7.1).";
    if (outcome->basis >= BASIS_DISTURBANCE)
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

static void join_limits(const Call *call, Buffer *changes, const Study *reading, const Study *other,
                        const char *verb)
{
    EACH (const CongestionPart, part, reading->parts.limits)
        if ((fabs(part->amount) >= SAME_PRICE || reading->parts.limits.count <= MOST_NAMED) &&
            !find_part(other, part->limit))
            buffer_join(changes, "; ",
                        arena_printf(call->arena, "%s %s", call_limit_name(call, part->limit), verb));
}

/* The records that bound one of the two intervals and not the other. */
static void join_records(const Call *call, Market market, Buffer *changes, const Study *now,
                         const Study *before)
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

static void note_changes(const Call *call, Market market, const Study *now, const Study *before, Words supply)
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
    notes_add(call->notes, "Since %s it is %s%s%s%s.", time_brief(a->start, call->now).text,
              fabs(change) < SAME_PRICE ? "unchanged"
              : change > 0              ? "up $"
                                        : "down $",
              fabs(change) < SAME_PRICE ? "" : number_grouped(fabs(change), 2).text,
              changes.length ? ": " : "", buffer_text(&changes));
}

bool handle_explain_price(Call *call)
{
    static const Column columns[] = {{"part"},
                                     {"name"},
                                     {"amount", COLUMN_PRICE},
                                     {"change", COLUMN_PRICE},
                                     {"shadow_price", COLUMN_PRICE},
                                     {"shift_factor", COLUMN_NUMBER}};
    int node = 0;
    SolvedInterval solved;
    if (!call_node(call, &node) || !solved_from_request(call, 0, &solved))
        return false;
    Market market = solved.market;
    int islands = solved.network->island_count;
    Study now = read_solved(&solved, node), before = {.parts = {NAN, NAN, NAN, .rest = NAN}};
    SolvedInterval later_one = solved;
    if (solved.before && !solved_from_request(call, -1, &solved))
        return false;
    before = solved.outcome != now.outcome ? read_solved(&solved, node) : before;
    TABLE_START(call->table, columns);
    add_part(call, "energy", "system", (double[]){now.parts.energy, before.parts.energy}, NULL);
    add_limits(call, &now, before.outcome ? &before : NULL);
    if (now.parts.rest != 0)
        add_part(call, "congestion",
                 fabs(now.parts.rest) < SAME_PRICE       ? "rounding"
                 : now.outcome->basis >= BASIS_SUSPENDED ? "administrative"
                                                         : "small shift factors",
                 (double[]){now.parts.rest, before.parts.rest}, NULL);
    add_part(call, "loss", "marginal losses", (double[]){now.parts.loss, before.parts.loss}, NULL);
    notes_add(call->notes, "%s is %s/MWh in %s. %s", call->grid->node_names.list.items[node],
              dollars_grouped(now.parts.lmp, 2).text, interval_name(call, market, now.outcome),
              what_sets_it(call, &now));
    if (islands > 1)
        notes_add(call->notes, "The network is in %d islands, and each is priced by itself.", islands);
    if (before.outcome)
        note_changes(call, market, &now, &before, price_change_supply(call->arena, &solved, &later_one));
    return true;
}

static void add_item(const Call *call, const char *item, double mw, double price, const char *detail)
{
    TABLE_ADD(call->table, cell_text(item), cell_number(isfinite(mw) ? published(mw) : NAN),
              cell_number(isfinite(price) ? price : NAN), cell_text(detail));
}

static void add_curve(const Call *call, const SolvedInterval *solved, int r)
{
    const Offer *offer = &solved->slot->offers[r];
    double mw = solved->outcome->mw[r], bottom_mw = solved->grid->resources.items[r].pmin;
    for (const BidStep *step = offer->steps; step < offer->steps + offer->step_count;
         bottom_mw = step++->mw) {
        const char *taken = mw >= step->mw - SAME_MW   ? "taken"
                            : mw > bottom_mw + SAME_MW ? "partly taken"
                                                       : "not taken";
        add_item(call, step->priority ? "schedule to" : "bid to", step->mw,
                 step->priority ? NAN : step->price, taken);
    }
    EACH (const Mitigation, each, solved->outcome->mitigations)
        if (each->resource == r)
            add_item(call, "mitigated", NAN, each->price, "no step counts as higher (31.2.3)");
}

static void add_bounds(const Call *call, const SolvedInterval *solved, int r)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const UnitOverrides *standing = &solved->slot->unit_overrides[r];
    Award award = awards_find(solved->awards, r);
    double ceiling_mw = solved->slot->offers[r].ceiling_mw;
    add_item(call, "minimum", fmax(unit->pmin, standing->rerated_mw), NAN,
             isfinite(standing->rerated_mw) ? "re-rated" : NULL);
    add_item(call, "maximum", ceiling_mw, NAN,
             ceiling_mw < unit->pmax - SAME_MW
                 ? arena_printf(call->arena, "of %s MW", number_mw(unit->pmax).text)
                 : NULL);
    if (isfinite(unit->ramp_mw_per_min))
        add_item(call, "ramp", resource_ramp_mw(unit, (double)market_length(solved->market) / MINUTE, false),
                 NAN,
                 solved->before ? arena_printf(call->arena, "an interval, from %s MW",
                                               number_mw(solved->before->mw[r]).text)
                                : "an interval");
    if (isfinite(standing->min_mw) && !standing->held)
        add_item(call, "instructed", standing->min_mw, NAN, "at least");
    if (isfinite(standing->max_mw) && !standing->held)
        add_item(call, "instructed", standing->max_mw, NAN, "at most");
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (award.mw[service] > 0)
            add_item(call, services[service].word, award.mw[service], NAN, "awarded");
    if (unit->storage_mwh > 0)
        add_item(call, "stored", NAN, NAN,
                 arena_printf(call->arena, "%s of %s MWh",
                              number_mw(solved->outcome->states[r].stored_mwh).text,
                              number_mw(unit->storage_mwh).text));
}

bool handle_explain_unit(Call *call)
{
    static const Column columns[] = {{"item"}, {"mw", COLUMN_MW}, {"price", COLUMN_PRICE}, {"detail"}};
    int r = 0;
    SolvedInterval solved;
    if (!call_name(call, "resource", &call->grid->resource_names, &r) ||
        !solved_from_request(call, 0, &solved))
        return false;
    DispatchReason verdict = dispatch_reason(&solved, r);
    TABLE_START(call->table, columns);
    add_item(call, "target", solved.outcome->mw[r], solved_lmp(&solved, r), whys[verdict.why].word);
    add_curve(call, &solved, r);
    add_bounds(call, &solved, r);
    notes_add(call->notes, "%s is at %s MW in %s because %s.", call->grid->resources.items[r].name,
              number_mw(solved.outcome->mw[r]).text, interval_name(call, solved.market, solved.outcome),
              verdict.clause);
    Snapshot seen;
    if (!call_telemetry(call, &seen))
        return false;
    double output_mw = seen.mw[r];
    if (solved.market == MARKET_RTD && window_holds(solved.slot->window, call->now) &&
        fabs(output_mw - solved.outcome->mw[r]) > SAME_MW)
        notes_add(call->notes, "That is its target. It gives %s MW.", number_mw(output_mw).text);
    return true;
}

bool handle_rule(Call *call)
{
    return rules_answer(request_text(call->request, "section"), request_text(call->request, "number"),
                        call->table, call->error);
}
