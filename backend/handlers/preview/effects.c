/* Lays out a preview's table of effects: the balance, flows, units, prices and payments in both cases. */
#include <stdlib.h>

#include "backend/engine/preview_security.h"
#include "backend/handlers/preview/previewing.h"

/* The most rows of each kind. With --effects there is no limit. */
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
    double weight; /* the rows with the greatest weight are shown */
} Difference;

typedef LIST(Difference) Differences;

typedef struct {
    Call *call;
    Table *table;
    const Preview *preview;
    const Outcome *before, *after;
    PreviewHorizon horizon;
    bool whole; /* --effects asks for every row and column */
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

static void add_system(const Showing *showing, Totals before, Totals after, Window span)
{
    const Outcome *a = showing->before, *b = showing->after;
    Arena *arena = showing->call->arena;
    const char *over =
        arena_printf(arena, "over %s minutes", number_mw((double)(span.to - span.from) / MINUTE).text);
    const char *reserve =
        arena_printf(arena, "%s%s required", b->required_mw - b->reserve_mw >= 0.5 ? "SHORT of " : "",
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
    }
    add(showing, "price", "$/MWh", (Difference){"system", NULL, a->system_price, b->system_price});
}

typedef struct {
    GridState state;
    const double *flow_mw;
} Flows;

static Flows flows_of(Arena *arena, const PreviewCase *study, const Outcome *outcome)
{
    GridState state = preview_grid_state(arena, study, outcome);
    return (Flows){state, loading_flows(state.network, arena, state.output_mw, state.demand_mw)};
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

/* A limit after a contingency is compared only if it binds in either case. Returns the MW of overload that
 * the change adds. */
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

static const char *payment_change(int64_t before_cents, int64_t after_cents)
{
    bool pays = after_cents > 0 || (!after_cents && before_cents > 0);
    if (pays)
        return after_cents > before_cents ? "pays more" : "pays less";
    return after_cents > before_cents ? "is paid less" : "is paid more";
}

static void add_payers(const Showing *showing, const Sums *sums)
{
    const Parties *parties = sums->parties;
    Differences all = {0};
    for (int sc = 0; sc < parties->count; sc++) {
        int64_t before = sums->before_cents[sc], after = sums->after_cents[sc];
        if (after != before && (sc != parties->iso || showing->whole))
            PUSH(showing->call->arena, all,
                 (Difference){parties->names.list.items[sc], payment_change(before, after),
                              (double)before / 100, (double)after / 100, fabs((double)(after - before))});
    }
    add_heaviest(showing, "money", "$", all, MOST_PAYERS);
}

double effects_tabulate(Call *call, const Preview *preview, const RunPair *runs, const Sums *sums)
{
    enum { COLUMNS_FOR_PROGRAMS = 3 };
    Showing showing = {call,
                       &call->reply->effects,
                       preview,
                       &runs->before.items[runs->focus],
                       &runs->after.items[runs->focus],
                       preview_horizon(preview, runs->focus),
                       request_text(call->request, "effects")};
    TABLE_START(showing.table, columns);
    add_system(&showing, sums->before, sums->after, runs->span);
    double added_excess_mw = add_flows(&showing);
    add_units(&showing);
    add_prices(&showing);
    add_payers(&showing, sums);
    showing.table->column_count -= showing.whole ? 0 : COLUMNS_FOR_PROGRAMS;
    return added_excess_mw;
}

void effects_make_the_table(Call *call)
{
    *call->table = call->reply->effects;
    call->reply->effects = (Table){call->arena};
    if (!call->table->column_count)
        TABLE_START(call->table, columns);
}
