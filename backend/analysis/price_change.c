/* Compares the offers and the results of two intervals in a row. */
#include "backend/analysis/price_change.h"

#include "backend/analysis/loading.h"
#include "common/dollars.h"

enum { MOST_NAMED = 3 };

/* A change is worth a word if it is at least this share of load, or for a bid this share of its price. */
#define NOTABLE_LOAD_SHARE 0.001
#define NOTABLE_PRICE_SHARE 0.1

/* The resources that changed in one way. */
typedef struct {
    Buffer names;
    int count;
    ResourceType type; /* RESOURCE_TYPE_COUNT if they are of several */
    double figure;
} Movers;

static void movers_add(Movers *group, const Resource *unit)
{
    group->type = !group->count || group->type == unit->type ? unit->type : RESOURCE_TYPE_COUNT;
    if (++group->count <= MOST_NAMED)
        buffer_join(&group->names, ", ", unit->name);
}

static const char *movers_names(const Movers *group)
{
    return group->count <= MOST_NAMED ? group->names.bytes
                                      : arena_printf(group->names.arena, "%s and %d more", group->names.bytes,
                                                     group->count - MOST_NAMED);
}

/* Returns the price that a resource's energy bid asks at an output, or NAN if it asks none. */
static double bid_price_at(const SolvedInterval *solved, int r, double mw)
{
    const Bid *bid = unit_overrides_bid(&solved->slot->unit_overrides[r], &solved->grid->resources.items[r],
                                        PRODUCT_ENERGY, solved->slot->hour);
    if (!bid)
        return NAN;
    const BidStep *step = bid->steps.items;
    while (step + 1 < bid->steps.items + bid->steps.count && step->mw < mw - SAME_MW)
        step++;
    return step->priority ? NAN : step->price;
}

/* A bid matters if its resource ran in either interval, and it was not below both prices all along. */
static void add_repricing(Arena *arena, const SolvedInterval *before, const SolvedInterval *now, bool rose,
                          Words *clauses)
{
    Movers group = {{.arena = arena}, .figure = rose ? -INFINITY : INFINITY};
    bool is_one_price = true;
    for (int r = 0; r < now->grid->resources.count; r++) {
        double mw = fmax(before->outcome->mw[r], now->outcome->mw[r]);
        if (mw <= SAME_MW)
            continue;
        double was = bid_price_at(before, r, mw), is = bid_price_at(now, r, mw);
        if (!((rose ? is - was : was - is) >= fmax(1, NOTABLE_PRICE_SHARE * fabs(was))) ||
            fmax(was, is) < fmin(solved_lmp(before, r), solved_lmp(now, r)) - SAME_PRICE)
            continue;
        is_one_price &= !group.count || is == group.figure;
        group.figure = rose ? fmax(group.figure, is) : fmin(group.figure, is);
        movers_add(&group, &now->grid->resources.items[r]);
    }
    if (!group.count)
        return;
    const char *move =
        arena_printf(arena, "%s %s %s", rose ? "rose" : "fell", is_one_price ? "to" : "as far as",
                     dollars_grouped(group.figure, group.figure == round(group.figure) ? 0 : 2).text);
    const char *type = group.type == RESOURCE_TYPE_COUNT ? "energy" : resource_types[group.type].word;
    PUSH(arena, *clauses,
         group.count == 1
             ? arena_printf(arena, "the bid of %s %s", movers_names(&group), move)
             : arena_printf(arena, "%d %s bids %s (%s)", group.count, type, move, movers_names(&group)));
}

static bool is_variable(const Resource *unit)
{
    return unit->type == RESOURCE_SOLAR || unit->type == RESOURCE_WIND;
}

/* Returns what a resource is able and allowed to give, whether or not it is on. */
static double usable_mw(const SolvedInterval *solved, int r)
{
    const Resource *unit = &solved->grid->resources.items[r];
    const UnitOverrides *overridden = &solved->slot->unit_overrides[r];
    if (overridden->out || unit_overrides_bar(overridden, unit, PRODUCT_ENERGY))
        return 0;
    double available_mw = case_available(solved->grid, unit, BID_MARKET_RTM, solved->slot->window);
    return fmax(0, fmin(available_mw, fmin(overridden->ceiling_mw, overridden->max_mw)));
}

static double notable_mw(const SolvedInterval *solved)
{
    return fmax(0.5, NOTABLE_LOAD_SHARE * solved->outcome->load_mw);
}

/* Counts only output that was given and can be no longer, or that could not be given and now is. */
static void add_capacity(Arena *arena, const SolvedInterval *before, const SolvedInterval *now, bool lost,
                         Words *clauses)
{
    const SolvedInterval *ran = lost ? before : now, *bounded = lost ? now : before;
    Movers group = {{.arena = arena}};
    for (int r = 0; r < now->grid->resources.count; r++) {
        const Resource *unit = &now->grid->resources.items[r];
        double mw =
            is_variable(unit) ? 0 : fmin(ran->outcome->mw[r], usable_mw(ran, r)) - usable_mw(bounded, r);
        if (mw < notable_mw(now))
            continue;
        group.figure += mw;
        movers_add(&group, unit);
    }
    if (group.count)
        PUSH(arena, *clauses,
             arena_printf(arena, "%s %s %s MW", movers_names(&group), lost ? "lost" : "gained",
                          number_grouped(group.figure, 0).text));
}

static void add_total(Arena *arena, const char *what, double change_mw, double least_mw, Words *clauses)
{
    if (fabs(change_mw) >= least_mw)
        PUSH(arena, *clauses,
             arena_printf(arena, "%s %s %s MW", what, change_mw > 0 ? "rose" : "fell",
                          number_grouped(fabs(change_mw), 0).text));
}

/* With `only_tighter`, a change that would lower the price is left out. */
static Words supply_changes(Arena *arena, const SolvedInterval *before, const SolvedInterval *now,
                            bool only_tighter)
{
    Words clauses = {0};
    double blocks_mw = 0, variable_mw = 0;
    add_repricing(arena, before, now, true, &clauses);
    add_capacity(arena, before, now, true, &clauses);
    if (!only_tighter) {
        add_repricing(arena, before, now, false, &clauses);
        add_capacity(arena, before, now, false, &clauses);
    }
    for (int r = 0; r < now->grid->resources.count; r++) {
        const Resource *unit = &now->grid->resources.items[r];
        if (unit->hourly_block)
            blocks_mw += now->outcome->mw[r] - before->outcome->mw[r];
        else if (is_variable(unit))
            variable_mw += usable_mw(now, r) - usable_mw(before, r);
    }
    add_total(arena, "hourly net imports", only_tighter ? fmin(0, blocks_mw) : blocks_mw, notable_mw(now),
              &clauses);
    add_total(arena, "wind and sun", only_tighter ? fmin(0, variable_mw) : variable_mw, notable_mw(now),
              &clauses);
    return clauses;
}

Words price_change_supply(Arena *arena, const SolvedInterval *before, const SolvedInterval *now)
{
    return supply_changes(arena, before, now, false);
}

/* Returns the limit whose shadow price rose the most, if it rose by as much as the system price. */
static const Constraint *tightened_limit(const Outcome *before, const Outcome *now)
{
    const Constraint *found = NULL;
    double most = now->system_price - before->system_price;
    EACH (const Constraint, each, now->constraints) {
        double rise = each->shadow_price;
        EACH (const Constraint, was, before->constraints)
            rise -= was->limit == each->limit ? was->shadow_price : 0;
        found = rise >= most ? each : found;
        most = fmax(most, rise);
    }
    return found;
}

const char *price_change_cause(Arena *arena, const SolvedInterval *before, const SolvedInterval *now)
{
    const Outcome *was = before->outcome, *is = now->outcome;
    const Constraint *limit = tightened_limit(was, is);
    Words supply = supply_changes(arena, before, now, true);
    const char *scarcity = NULL;
    if (is->basis != was->basis)
        return "RTD was not run in its usual way";
    if (is->shortage_mw > SAME_MW)
        scarcity = "load is unmet";
    else if (is->required_mw - is->reserve_mw > fmax(0, was->required_mw - was->reserve_mw) + SAME_MW)
        scarcity = "reserve ran short";
    else if (limit)
        scarcity = arena_printf(arena, "%s binds", loading_name(arena, now->grid, limit->limit));
    add_total(arena, "demand", fmax(0, is->load_mw + is->adjustment_mw - was->load_mw - was->adjustment_mw),
              0.5, &supply);
    if (scarcity && supply.count)
        return arena_printf(arena, "%s, and %s", supply.items[0], scarcity);
    if (scarcity || supply.count)
        return scarcity ? scarcity : supply.items[0];
    return "cheaper units reached the end of their ramp or their energy";
}
