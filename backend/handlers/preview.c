/* The second half of a preview: what the markets would do without the change and with it. */
#include <stdlib.h>

#include "backend/analysis/loading.h"
#include "backend/analysis/solved_interval.h"
#include "backend/engine/preview_money.h"
#include "backend/handlers/call.h"
#include "backend/market/ratings.h"
#include "backend/market/timeline.h"
#include "common/dollars.h"

/* Of a preview that is to be read. With --effects there is no limit. */
enum { MOST_UNITS = 8, MOST_FLOWS = 5, MOST_PRICES = 5, MOST_PAYERS = 4 };

#define NOTICEABLE 0.005
#define NOTICEABLE_MW 0.05

/* A flow that changes is shown from this share of its limit up. */
#define LOADED_SHARE 0.8

static const Column columns[] = {
    {"kind"},
    {"name"},
    {"before", COLUMN_PRICE},
    {"after", COLUMN_PRICE},
    {"change", COLUMN_PRICE},
    {"detail"},
    {"unit"},
    {"start", COLUMN_TIME},
    {"basis"},
};

typedef struct {
    const char *name, *detail;
    double before, after;
    double weight; /* the heaviest are shown */
} Difference;

typedef LIST(Difference) Differences;

typedef struct {
    Call *call;
    Table *table;
    const Preview *preview;
    const Outcome *before, *after;
    PreviewHorizon horizon;
    bool whole;
} Showing;

static void add(const Showing *showing, const char *kind, const char *unit, Difference each)
{
    TABLE_ADD(showing->table, cell_text(kind), cell_text(each.name), cell_number(published(each.before)),
              cell_number(published(each.after)), cell_number(published(each.after - each.before)),
              cell_text(each.detail), cell_text(unit), cell_time(showing->call->arena, showing->after->start),
              cell_text(preview_horizons[showing->horizon].word));
}

static int by_weight(const void *left, const void *right)
{
    const Difference *a = left, *b = right;
    int order = number_compare(b->weight, a->weight);
    return order ? order : text_compare(a->name, b->name);
}

static void add_heaviest(const Showing *showing, const char *kind, const char *unit, Differences all,
                         int most)
{
    int count = showing->whole || all.count == most + 1 ? all.count : min_int(all.count, most);
    if (all.count)
        qsort(all.items, (size_t)all.count, sizeof *all.items, by_weight);
    for (int i = 0; i < count; i++)
        add(showing, kind, unit, all.items[i]);
    if (count < all.count)
        add(showing, kind, NULL,
            (Difference){arena_printf(showing->call->arena, "%s more", number_mw(all.count - count).text),
                         NULL, NAN, NAN});
}

static const char *money_change(Arena *arena, double before, double after)
{
    if (fabs(after - before) < NOTICEABLE)
        return arena_printf(arena, "stays at %s", dollars_grouped(after, 2).text);
    if (before == 0)
        return arena_printf(arena, "comes to %s", dollars_grouped(after, 2).text);
    return arena_printf(arena, "%s by $%s to %s", after > before ? "rises" : "falls",
                        number_grouped(fabs(after - before), 2).text, dollars_grouped(after, 2).text);
}

static void add_system(const Showing *showing, Totals before, Totals after, Window span)
{
    const Outcome *a = showing->before, *b = showing->after;
    Arena *arena = showing->call->arena;
    const char *over =
        arena_printf(arena, "over %s minutes", number_mw((double)(span.to - span.from) / MINUTE).text);
    const char *reserve =
        arena_printf(arena, "%s%s required", b->reserve_mw < b->required_mw ? "SHORT of " : "",
                     number_grouped(b->required_mw, 0).text);
    if (a->shortage_mw > 0 || b->shortage_mw > 0 || showing->whole)
        add(showing, "balance", "MW", (Difference){"unmet", NULL, a->shortage_mw, b->shortage_mw});
    if (before.worst_shortage_mw > a->shortage_mw || after.worst_shortage_mw > b->shortage_mw)
        add(showing, "balance", "MW",
            (Difference){"worst unmet", over, before.worst_shortage_mw, after.worst_shortage_mw});
    if (a->surplus_mw > 0 || b->surplus_mw > 0)
        add(showing, "balance", "MW", (Difference){"surplus", NULL, a->surplus_mw, b->surplus_mw});
    if (a->ruc_target_mw != b->ruc_target_mw || a->ruc_short_mw != b->ruc_short_mw) {
        add(showing, "balance", "MW", (Difference){"RUC target", NULL, a->ruc_target_mw, b->ruc_target_mw});
        add(showing, "balance", "MW", (Difference){"RUC short", NULL, a->ruc_short_mw, b->ruc_short_mw});
    }
    add(showing, "reserve", "MW",
        (Difference){"system", b->required_mw > 0 ? reserve : NULL, a->reserve_mw, b->reserve_mw});
    if (showing->whole) {
        add(showing, "cost", "$", (Difference){"bids", over, before.cost, after.cost});
        add(showing, "cost", "$", (Difference){"uplift", over, before.uplift, after.uplift});
    } else {
        notes_add(showing->call->notes, "O%s, %sbid cost %s, and uplift %s.", over + 1,
                  after.worst_shortage_mw > before.worst_shortage_mw + 0.05 ? "MORE LOAD GOES UNMET, " : "",
                  money_change(arena, before.cost, after.cost),
                  money_change(arena, before.uplift, after.uplift));
    }
    add(showing, "price", "$/MWh", (Difference){"system", NULL, a->system_price, b->system_price});
}

typedef struct {
    GridState state;
    const double *flow_mw;
} Flows;

static Flows flows_of(Arena *arena, const PreviewCase *study, const Outcome *outcome)
{
    Market market = study->preview->market;
    Window interval = market_interval(market, outcome->start);
    Overrides overrides = desk_overrides(&study->desk, arena, market, interval);
    const Network *network = topology_at(study->topology, &study->desk, arena, interval);
    const double *demand_mw = outcome_demand(arena, network->grid, outcome);
    return (Flows){{network, ratings_of(arena, network->grid, &overrides, interval), outcome->mw, demand_mw},
                   loading_flows(network, arena, outcome->mw, demand_mw)};
}

static bool compare_flow(Arena *arena, const Flows sides[2], int number, Difference *difference,
                         double *added_excess_mw)
{
    Loading before = loading_of(&sides[0].state, sides[0].flow_mw, number);
    Loading after = loading_of(&sides[1].state, sides[1].flow_mw, number);
    Limit limit = limit_numbered(sides[1].state.network->grid, number);
    double excess_mw = loading_excess_mw(after), was_mw = loading_excess_mw(before),
           moved_mw = fabs(after.flow_mw - before.flow_mw);
    double share = fmax(fabs(before.flow_mw) / before.limit_mw, fabs(after.flow_mw) / after.limit_mw);
    bool went_out =
        limit.branch &&
        limit.branch->in_service != limit_numbered(sides[0].state.network->grid, number).branch->in_service;
    bool marked = excess_mw > 0 || was_mw > 0 || went_out || before.enforced_mw != after.enforced_mw;
    if (!marked && !(moved_mw >= 1 && share >= LOADED_SHARE))
        return false;
    const char *state = excess_mw > 0 ? "OVERLOAD, " : was_mw > 0 ? "relieved, " : "";
    *added_excess_mw += excess_mw - was_mw;
    *difference = (Difference){
        limit_name(limit),
        went_out && !limit.branch->in_service ? "out"
        : isinf(after.limit_mw)               ? NULL
                                : arena_printf(arena, "%slimit %s%s%s", state, number_mw(after.limit_mw).text,
                                               limit.after ? " after " : "", limit.after ? limit.after : ""),
        before.flow_mw, after.flow_mw, 1e9 * (excess_mw > 0) + 1e6 * marked + moved_mw};
    return true;
}

/* Limits after a contingency are looked at where either run held them. Returns the MW of overload that are
 * added. */
static double add_flows(const Showing *showing)
{
    Arena *arena = showing->call->arena;
    const Case *grid = showing->call->grid;
    Flows sides[] = {flows_of(arena, &showing->preview->before, showing->before),
                     flows_of(arena, &showing->preview->after, showing->after)};
    Differences all = {0};
    Difference each;
    Ratings seen = {0};
    double added_excess_mw = 0;
    for (int number = 0; number < loading_count(grid); number++)
        if (compare_flow(arena, sides, number, &each, &added_excess_mw))
            PUSH(arena, all, each);
    for (int side = 0; side < 2; side++)
        EACH (const Constraint, held, (side ? showing->after : showing->before)->constraints) {
            if (held->limit >= loading_count(grid) && !ratings_find(seen, held->limit) &&
                compare_flow(arena, sides, held->limit, &each, &added_excess_mw))
                PUSH(arena, all, each);
            PUSH(arena, seen, (Rating){held->limit});
        }
    add_heaviest(showing, "flow", "MW", all, MOST_FLOWS);
    return added_excess_mw;
}

static void add_units(const Showing *showing)
{
    const Case *grid = showing->call->grid;
    Differences units = {0}, awards = {0};
    for (int r = 0; r < grid->resources.count; r++) {
        const char *name = grid->resources.items[r].name;
        double before_mw = showing->before->mw[r], after_mw = showing->after->mw[r];
        bool was_on = showing->before->states[r].status == UNIT_ON,
             is_on = showing->after->states[r].status == UNIT_ON;
        Award a = awards_find(showing->before->awards, r), b = awards_find(showing->after->awards, r);
        if (fabs(after_mw - before_mw) >= NOTICEABLE_MW || was_on != is_on)
            PUSH(showing->call->arena, units,
                 (Difference){name,
                              was_on == is_on ? NULL
                              : is_on         ? "on"
                                              : "off",
                              before_mw, after_mw, fabs(after_mw - before_mw)});
        if (showing->whole && fabs(award_operating_mw(&a) - award_operating_mw(&b)) >= NOTICEABLE_MW)
            PUSH(showing->call->arena, awards,
                 (Difference){name, NULL, award_operating_mw(&a), award_operating_mw(&b)});
    }
    add_heaviest(showing, "unit", "MW", units, MOST_UNITS);
    add_heaviest(showing, "reserve", "MW", awards, 0);
}

static void add_prices(const Showing *showing)
{
    const Case *grid = showing->call->grid;
    Differences all = {0};
    double usual = showing->after->system_price - showing->before->system_price;
    for (int node = 0; node < case_node_count(grid); node++) {
        double before = showing->before->lmp[node], after = showing->after->lmp[node];
        bool is_news = fabs(after - before) >= NOTICEABLE &&
                       (showing->whole || fabs(after - before - usual) >= NOTICEABLE);
        if (is_news)
            PUSH(showing->call->arena, all,
                 (Difference){grid->node_names.list.items[node], NULL, before, after,
                              1e9 * (node < grid->areas.count) + fabs(after - before)});
    }
    add_heaviest(showing, "price", "$/MWh", all, MOST_PRICES);
}

static void add_payers(const Showing *showing, const Parties *parties, CaseMoney before, CaseMoney after)
{
    Differences all = {0};
    for (int sc = 0; sc < parties->count; sc++) {
        int64_t more = after.cents[sc] - before.cents[sc];
        if (more && (sc != parties->iso || showing->whole))
            PUSH(showing->call->arena, all,
                 (Difference){parties->names.list.items[sc],
                              after.cents[sc] > 0 || (!after.cents[sc] && before.cents[sc] > 0)
                                  ? (more > 0 ? "pays more" : "pays less")
                              : more > 0 ? "is paid less"
                                         : "is paid more",
                              (double)before.cents[sc] / 100, (double)after.cents[sc] / 100,
                              fabs((double)more)});
    }
    add_heaviest(showing, "money", "$", all, MOST_PAYERS);
}

static void note_interval(const Showing *showing)
{
    static const char *const meanings[] = {
        [PREVIEW_BINDING] = "as RTD will publish them if all else stays",
        [PREVIEW_ADVISORY] = "as RTD sees them ahead",
        [PREVIEW_ESTIMATE] = "an estimate, as that is beyond RTD's sight",
        [PREVIEW_DAY_AHEAD] = "as the day-ahead market would clear them now",
    };
    notes_add(showing->call->notes, "MW and prices are for %s, %s.",
              time_brief(showing->after->start, showing->call->now).text, meanings[showing->horizon]);
}

static void show(Call *call, const Preview *preview, Instant at)
{
    Market market = preview->market;
    Run before = preview->before.run, after = preview->after.run;
    int focus = comparison_focus(call->grid, market, before, after,
                                 at != NEVER ? (Window){at, at + 1} : preview->window);
    if (focus < 0)
        return;
    Showing showing = {call,
                       &call->reply->effects,
                       preview,
                       &before.items[focus],
                       &after.items[focus],
                       preview_horizon(preview, focus),
                       request_text(call->request, "effects")};
    Window span = {later(market_interval(market, preview->window.from).from, after.items[0].start),
                   market_interval(market, earlier(preview->window.to - 1,
                                                   after.items[min_int(before.count, after.count) - 1].start))
                       .to};
    span = span.from < span.to ? span : market_interval(market, showing.after->start);
    CaseResult found = {comparison_totals(&preview->before.desk, market, before, span),
                        comparison_totals(&preview->after.desk, market, after, span),
                        .before_mw = showing.before->mw};
    Parties parties = parties_of(call->arena, call->grid);
    PreviewMoney owed = preview_money(call->arena, preview, &parties, span);
    found.before.uplift = (double)owed.before.uplift_cents / 100;
    found.after.uplift = (double)owed.after.uplift_cents / 100;
    TABLE_START(showing.table, columns);
    add_system(&showing, found.before, found.after, span);
    found.added_excess_mw = add_flows(&showing);
    add_units(&showing);
    add_prices(&showing);
    add_payers(&showing, &parties, owed.before, owed.after);
    showing.table->column_count -= showing.whole ? 0 : 3;
    if (call->advise && market == MARKET_RTD)
        call->advise(call, &found);
    note_interval(&showing);
}

bool effects_show(Call *call)
{
    Instant at = NEVER;
    Preview preview;
    if (!call_time(call, "at", &at))
        return false;
    if (at != NEVER &&
        !window_holds((Window){engine_published(call->engine, MARKET_RTD).to, case_span(call->grid).to}, at))
        return FAIL(call->error,
                    "--at: a preview shows an interval of the case that is not yet published, from %s on",
                    time_brief(engine_published(call->engine, MARKET_RTD).to, call->now).text);
    if (preview_begin(&preview, call->engine, call_changes(call), at)) {
        show(call, &preview, at);
        preview_end(&preview, call->engine);
    }
    if (request_text(call->request, "effects")) {
        *call->table = call->reply->effects;
        call->reply->effects = (Table){call->arena};
        if (!call->table->column_count)
            TABLE_START(call->table, columns);
    }
    return true;
}
