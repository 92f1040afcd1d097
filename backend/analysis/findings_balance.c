/* Finds what an action does to the balance of supply and load, to reserve, and to cost. */
#include "backend/analysis/findings.h"
#include "common/dollars.h"

/* A quantity has moved if it differs by half a MW, and by more than the losses alone can move it. */
#define LEAST_MW 0.5
#define LEAST_SHARE 0.005

/* A change of the system price is mentioned from $1/MWh and 2% up. */
#define LEAST_PRICE 1.0
#define LEAST_PRICE_SHARE 0.02

/* Returns a quantity of `outcome`, of which less is better. `base` is the same interval in the base case. */
typedef double Measure(const Outcome *outcome, const Outcome *base);

static double unmet_mw(const Outcome *outcome, const Outcome *base)
{
    (void)base;
    return outcome->shortage_mw;
}

static double surplus_mw(const Outcome *outcome, const Outcome *base)
{
    (void)base;
    return outcome->surplus_mw;
}

static double ruc_short_mw(const Outcome *outcome, const Outcome *base)
{
    (void)base;
    return outcome->ruc_short_mw;
}

/* The requirement follows load. So where there is no reserve in either case, a smaller shortfall is no gain.
 */
static double reserve_short_mw(const Outcome *outcome, const Outcome *base)
{
    const Outcome *counted = outcome->reserve_mw < LEAST_MW && base->reserve_mw < LEAST_MW ? base : outcome;
    return fmax(0, counted->required_mw - counted->reserve_mw);
}

typedef struct {
    double before_mw, after_mw;
} Movement;

/* Returns 1 for a rise, -1 for a fall, and 0 if the quantity has not moved. */
static int direction_of(Movement movement)
{
    double least_mw = fmax(LEAST_MW, LEAST_SHARE * fmax(movement.before_mw, movement.after_mw));
    return fabs(movement.after_mw - movement.before_mw) < least_mw
               ? 0
               : number_compare(movement.after_mw, movement.before_mw);
}

/* One quantity in the interval that is shown, and at its peak in each case. */
typedef struct {
    Movement shown, peak;
    int peak_interval; /* in the changed case */
} Trend;

static Trend trend_of(const RunPair *runs, Measure *measure)
{
    const Outcome *before = runs->before.items, *after = runs->after.items;
    Movement shown = {measure(&before[runs->focus], &before[runs->focus]),
                      measure(&after[runs->focus], &before[runs->focus])};
    Trend trend = {shown, shown, runs->focus};
    for (int t = 0; t < runs->after.count; t++) {
        if (!run_pair_reaches(runs, t))
            continue;
        double after_mw = measure(&after[t], &before[t]);
        trend.peak.before_mw = fmax(trend.peak.before_mw, measure(&before[t], &before[t]));
        trend.peak_interval = after_mw > trend.peak.after_mw ? t : trend.peak_interval;
        trend.peak.after_mw = fmax(trend.peak.after_mw, after_mw);
    }
    return trend;
}

static const char *from_to(Arena *arena, Movement movement)
{
    return arena_printf(arena, "from %s to %s MW", number_grouped(movement.before_mw, 0).text,
                        number_grouped(movement.after_mw, 0).text);
}

static const char *verb_of(Movement movement)
{
    return movement.after_mw > movement.before_mw ? "rises" : "falls";
}

static Label time_of(const Findings *findings, const RunPair *runs, int t)
{
    return time_brief(runs->after.items[t].start, findings->now);
}

/* A rise is a warning if `is_grave`. */
static void add_movement(Findings *findings, int direction, const char *noun, bool is_grave, const char *text)
{
    if (direction > 0 && is_grave)
        findings_warn(findings, noun, "%s", text);
    else
        findings_add(findings, direction > 0 ? FINDING_WORSE : FINDING_BETTER, "%s", text);
}

/* Returns whether the quantity has moved. */
static bool add_trend(Findings *findings, const RunPair *runs, Trend trend, const char *noun, bool is_grave)
{
    Arena *arena = findings->arena;
    int shown = direction_of(trend.shown), peak = direction_of(trend.peak);
    bool peak_differs = fabs(trend.peak.before_mw - trend.shown.before_mw) >= LEAST_MW ||
                        fabs(trend.peak.after_mw - trend.shown.after_mw) >= LEAST_MW;
    const char *rest = "";
    if (peak == shown && peak_differs)
        rest = arena_printf(arena, ", and its peak %s", from_to(arena, trend.peak));
    else if (!peak && peak_differs)
        rest = arena_printf(arena, "; its peak stays at %s MW", number_grouped(trend.peak.after_mw, 0).text);
    if (shown)
        add_movement(findings, shown, noun, is_grave,
                     arena_printf(arena, "At %s %s %s %s%s.", time_of(findings, runs, runs->focus).text, noun,
                                  verb_of(trend.shown), from_to(arena, trend.shown), rest));
    if (peak && peak != shown)
        add_movement(findings, peak, noun, is_grave,
                     arena_printf(arena, "By %s the peak of %s %s %s.",
                                  time_brief(runs->span.to, findings->now).text, noun, verb_of(trend.peak),
                                  from_to(arena, trend.peak)));
    return shown || peak;
}

static void add_unmet(Findings *findings, const RunPair *runs)
{
    Trend unmet = trend_of(runs, unmet_mw);
    findings->figures[KEY_FIGURE_UNMET_MW] = unmet.peak.after_mw;
    findings->figures[KEY_FIGURE_ADDED_UNMET_MW] = unmet.peak.after_mw - unmet.peak.before_mw;
    findings->adds_unmet_load = direction_of(unmet.shown) > 0 || direction_of(unmet.peak) > 0;
    if (!add_trend(findings, runs, unmet, "unmet load", true) && unmet.peak.after_mw >= LEAST_MW)
        findings_add(findings, FINDING_STILL, "Load stays unmet, by up to %s MW at %s.",
                     number_grouped(unmet.peak.after_mw, 0).text,
                     time_of(findings, runs, unmet.peak_interval).text);
}

static void add_reserve(Findings *findings, const RunPair *runs)
{
    Trend reserve = trend_of(runs, reserve_short_mw);
    int t = reserve.shown.after_mw >= LEAST_MW ? runs->focus : reserve.peak_interval;
    findings->figures[KEY_FIGURE_RESERVE_SHORT_MW] = reserve.peak.after_mw;
    findings->figures[KEY_FIGURE_ADDED_RESERVE_SHORT_MW] = reserve.peak.after_mw - reserve.peak.before_mw;
    /* Outside an emergency the market keeps reserve and leaves load unmet. More reserve is then no gain. */
    if (findings->adds_unmet_load && direction_of(reserve.shown) < 0) {
        findings_add(findings, FINDING_NOTE,
                     "Reserve rises to %s MW at %s only because it is held back while load goes unmet.",
                     number_grouped(runs->after.items[runs->focus].reserve_mw, 0).text,
                     time_of(findings, runs, runs->focus).text);
        return;
    }
    if (!add_trend(findings, runs, reserve, "the shortfall of reserve", false) &&
        reserve.peak.after_mw >= LEAST_MW)
        findings_add(findings, FINDING_STILL, "Reserve stays short: %s of %s MW at %s.",
                     number_grouped(runs->after.items[t].reserve_mw, 0).text,
                     number_grouped(runs->after.items[t].required_mw, 0).text,
                     time_of(findings, runs, t).text);
}

void findings_of_balance(Findings *findings, const RunPair *runs)
{
    const Outcome *before = &runs->before.items[runs->focus], *after = &runs->after.items[runs->focus];
    Movement out = {before->shed_mw, after->shed_mw};
    Trend surplus = trend_of(runs, surplus_mw);
    findings->load_mw = before->load_mw;
    add_trend(findings, runs, (Trend){out, out}, "the customers' load that is out", false);
    add_unmet(findings, runs);
    add_reserve(findings, runs);
    add_trend(findings, runs, trend_of(runs, ruc_short_mw), "the shortfall in RUC", false);
    if (!add_trend(findings, runs, surplus, "surplus supply", false) && surplus.peak.after_mw >= LEAST_MW)
        findings_add(findings, FINDING_STILL, "Supply stays above load, by up to %s MW at %s.",
                     number_grouped(surplus.peak.after_mw, 0).text,
                     time_of(findings, runs, surplus.peak_interval).text);
}

static const char *money_movement(Arena *arena, double dollars)
{
    if (fabs(dollars) < 0.5)
        return "does not change";
    return arena_printf(arena, "%s by %s", dollars > 0 ? "rises" : "falls",
                        dollars_grouped(fabs(dollars), 0).text);
}

void findings_of_cost(Findings *findings, const RunPair *runs, Totals before, Totals after)
{
    Arena *arena = findings->arena;
    double hours = (double)(runs->span.to - runs->span.from) / HOUR;
    double cost = after.cost - before.cost, uplift = after.uplift - before.uplift;
    double was = runs->before.items[runs->focus].system_price,
           is = runs->after.items[runs->focus].system_price;
    Movement out = {runs->before.items[runs->focus].shed_mw, runs->after.items[runs->focus].shed_mw};
    Buffer text = {.arena = arena};
    findings->base_cost = fabs(before.cost) / hours;
    findings->figures[KEY_FIGURE_ADDED_COST] = (cost + uplift) / hours;
    buffer_printf(&text, "From %s to %s bid cost %s", time_brief(runs->span.from, findings->now).text,
                  time_brief(runs->span.to, runs->span.from).text, money_movement(arena, cost));
    if (cost <= -0.5 && (findings->adds_unmet_load || direction_of(out) > 0))
        buffer_add(&text, " as less load is served");
    if (fabs(uplift) >= 0.5)
        buffer_printf(&text, ", and uplift %s", money_movement(arena, uplift));
    if (fabs(is - was) >= fmax(LEAST_PRICE, LEAST_PRICE_SHARE * fabs(was)))
        buffer_printf(&text, ". At %s the price %s from %s to %s/MWh",
                      time_of(findings, runs, runs->focus).text, is > was ? "rises" : "falls",
                      dollars_grouped(was, 2).text, dollars_grouped(is, 2).text);
    findings_add(findings, FINDING_COST, "%s.", text.bytes);
}
