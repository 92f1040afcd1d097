/* The alarms about the grid itself: balance, frequency, the network, trips, the outlook and prices. */
#include "backend/analysis/alarm_causes.h"
#include "backend/analysis/solved_interval.h"
#include "backend/grid/graph.h"
#include "backend/operations/outage.h"
#include "common/dollars.h"
#include "common/words.h"

/* A smaller imbalance is rounding. */
#define LEAST_MW 0.5

static bool has_unmet_load(const Outcome *outcome, int unused)
{
    (void)unused;
    return outcome->shortage_mw >= LEAST_MW;
}

static bool has_surplus(const Outcome *outcome, int unused)
{
    (void)unused;
    return outcome->surplus_mw >= LEAST_MW;
}

/* With `none_left`, the interval must have no reserve at all. */
static bool lacks_reserve(const Outcome *outcome, int none_left)
{
    return outcome->required_mw - outcome->reserve_mw >= LEAST_MW &&
           (!none_left || outcome->reserve_mw < LEAST_MW);
}

/* Running out of reserve is a new occurrence, so it must be acknowledged again. */
static void add_balance(AlarmList *list)
{
    const Outcome *current = situation_current(list->situation);
    const OutlookPoint *worst = list->situation->assessment.first.most_unmet;
    Label required = number_grouped(current->required_mw, 0);
    if (has_unmet_load(current, 0)) {
        const char *outlook = worst && worst->unmet_mw >= current->shortage_mw + 1
                                  ? arena_printf(list->arena, " now, and by the outlook %s MW at %s",
                                                 number_grouped(worst->unmet_mw, 0).text,
                                                 time_brief(worst->window.from, list->now).text)
                                  : "";
        alarm_add(list, ALARM_UNMET, NULL, alarm_since(list, has_unmet_load, 0), "%s MW of load is unmet%s",
                  number_grouped(current->shortage_mw, 0).text, outlook)
            ->command = "steps";
    }
    if (has_surplus(current, 0))
        alarm_add(list, ALARM_OVERGENERATION, NULL, alarm_since(list, has_surplus, 0),
                  "supply is %s MW above load", number_grouped(current->surplus_mw, 0).text)
            ->command = "candidates";
    if (lacks_reserve(current, true)) {
        Alarm *alarm = alarm_add(list, ALARM_RESERVE, NULL, alarm_since(list, lacks_reserve, true),
                                 "no reserve is left, of the %s MW that are required", required.text);
        alarm->priority = ALARM_HIGH;
        alarm->command = "steps";
    } else if (lacks_reserve(current, false)) {
        alarm_add(list, ALARM_RESERVE, NULL, alarm_since(list, lacks_reserve, false),
                  "reserve is %s of the %s MW that are required", number_grouped(current->reserve_mw, 0).text,
                  required.text)
            ->command = "steps";
    }
}

/* The outlook's figures move with every run, so the alarm has no start and an acknowledgement lasts. */
static void add_shortfall(AlarmList *list)
{
    const Shortfall *first = &list->situation->assessment.first;
    if (!first->most_unmet || has_unmet_load(situation_current(list->situation), 0))
        return;
    alarm_add(list, ALARM_SHORTFALL, NULL, NEVER, "the outlook has load unmet from %s, by up to %s MW at %s",
              time_brief(first->unmet_from, list->now).text,
              number_grouped(first->most_unmet->unmet_mw, 0).text,
              time_brief(first->most_unmet->window.from, list->now).text)
        ->command = "steps";
}

static void add_frequency(AlarmList *list)
{
    const Frequency *seen = &list->situation->frequency;
    if (seen->off_since != NEVER)
        alarm_add(list, ALARM_FREQUENCY, NULL, seen->off_since,
                  "the frequency is %.2f Hz, with supply %s MW %s load", seen->hz,
                  number_grouped(fabs(seen->ace_mw), 0).text, seen->ace_mw < 0 ? "below" : "above")
            ->command = seen->ace_mw < 0 ? "steps" : "candidates";
}

static bool relaxes(const Outcome *outcome, int limit)
{
    EACH (const Constraint, each, outcome->constraints)
        if (each->limit == limit && fabs(each->flow_mw) > fabs(each->limit_mw) + SAME_MW)
            return true;
    return false;
}

/* An overload dates from what last changed the grid, unless the market relaxed the limit long after that. */
static Instant overloaded_since(const AlarmList *list, int limit)
{
    Instant relaxed = alarm_since(list, relaxes, limit), changed = 0;
    EACH (const Record, record, list->desk->records)
        if (record_has_trait(record->kind, TRAIT_CHANGES_FLOWS) &&
            record->window.from <= earlier(list->now, relaxed))
            changed = later(changed, record->window.from);
    return !changed || (relaxed != NEVER && relaxed > changed + 10 * MINUTE)
               ? earlier(relaxed, situation_current(list->situation)->start)
               : changed;
}

static void add_overloads(AlarmList *list)
{
    EACH (const LineOverload, each, list->situation->overloads) {
        Alarm *alarm = alarm_add(
            list, ALARM_OVERLOAD, limit_name(limit_numbered(list->grid, each->limit)),
            overloaded_since(list, each->limit), "%s is at %.0f%%: it carries %s MW, over its limit of %s",
            loading_name(list->arena, list->grid, each->limit), loading_percent(each->loading),
            number_grouped(fabs(each->loading.flow_mw), 0).text, number_mw(each->loading.limit_mw).text);
        alarm->severity = loading_percent(each->loading);
        alarm->command = loading_relief_command(list->arena, list->grid, each->limit);
    }
}

static void add_islands(AlarmList *list)
{
    EACH (const Island, island, list->situation->islands) {
        const char *name = list->grid->buses.items[island->bus].name;
        const char *others = island->bus_count == 1
                                 ? "is"
                                 : arena_printf(list->arena, "and %d more bus%s are", island->bus_count - 1,
                                                island->bus_count > 2 ? "es" : "");
        const char *supply =
            island->supply_mw < LEAST_MW
                ? "no supply"
                : arena_printf(list->arena, "%s MW of supply", number_grouped(island->supply_mw, 0).text);
        Alarm *alarm = alarm_add(list, ALARM_CUT_OFF, name, island->outage->window.from,
                                 "%s %s cut off, with %s MW of load and %s, while %s is out", name, others,
                                 number_grouped(island->load_mw, 0).text, supply,
                                 outage_subject(list->desk, island->outage));
        alarm->severity = island->load_mw - island->supply_mw;
        alarm->command = "outages";
    }
    if (list->situation->network_fault)
        alarm_add(list, ALARM_NETWORK, NULL, NEVER,
                  "flows and prices ignore the branch outages, because the network that is left cannot be "
                  "solved: %s",
                  list->situation->network_fault)
            ->command = "outages";
}

/* Returns whether load that a contingency cuts off is fed by one branch even with every branch in service. */
static bool is_radial_by_design(const Case *grid, const Bridges *bridges, const Violation *violation)
{
    bool is_radial = violation->kind == VIOLATION_ISLAND;
    for (int i = 0; is_radial && i < contingency_branch_count(grid, violation->contingency); i++)
        is_radial = graph_is_bridge(bridges, contingency_branch(grid, violation->contingency, i));
    return is_radial;
}

/* A large network always has some severe contingencies, so they make one alarm, which names the worst. Load
 * that is radial by design is no alarm, because nothing that the operator can do would clear it. */
static void add_contingencies(AlarmList *list)
{
    const ContingencyAnalysis *analysis = list->situation->contingencies;
    double least_severity = list->grid->tariff.severe_contingency_percent - 100;
    if (list->situation->contingencies_fault)
        alarm_add(list, ALARM_CONTINGENCY, NULL, NEVER, "the contingencies could not be analysed: %s",
                  list->situation->contingencies_fault);
    if (!analysis || !analysis->violations.count || analysis->violations.items[0].severity < least_severity)
        return;
    Bridges bridges = graph_bridges(list->arena, list->grid, graph_adjacency(list->arena, list->grid));
    const Violation *worst = NULL;
    int count = 0;
    EACH (const Violation, each, analysis->violations) {
        if (each->severity < least_severity)
            break;
        if (!is_radial_by_design(list->grid, &bridges, each) && !count++)
            worst = each;
    }
    if (!worst)
        return;
    Instant time = list->situation->contingencies_time;
    const char *name = contingency_name(list->grid, worst->contingency);
    alarm_add(list, ALARM_CONTINGENCY, name, NEVER, "%sif we lose %s: %s%s",
              time == NEVER ? "" : arena_printf(list->arena, "as of %s, ", time_brief(time, list->now).text),
              name, violation_text(list->arena, list->grid, worst),
              count > 1 ? arena_printf(list->arena, " (%s are severe)", number_grouped(count, 0).text) : "")
        ->command = "contingencies";
}

/* Load that relays shed is an alarm until as much has been restored. */
static void add_relay_shed(AlarmList *list)
{
    Tenths out = 0;
    Instant last = NEVER;
    EACH (const ShedOrder, order, list->desk->sheds) {
        Tenths change = 0;
        for (int a = 0; a < list->grid->areas.count && order->mode != SHED_STANDBY; a++)
            change += order->changes[a];
        last = order->mode == SHED_RELAY ? order->time : last;
        out += order->mode == SHED_RELAY || change < 0 ? change : 0;
        out = out < 0 ? 0 : out;
    }
    if (out > 0)
        alarm_add(list, ALARM_RELAY, NULL, last,
                  "under-frequency relays acted at %s, and %s MW that they shed is still out",
                  time_brief(last, list->now).text, number_mw((double)out / 10).text)
            ->severity = INFINITY;
}

/* A trip stands as an alarm for as long as the recovery from it may take. A branch that the simulated grid
 * trips by itself was opened by its protection. */
static void add_trips(AlarmList *list)
{
    const Tariff *tariff = &list->grid->tariff;
    Instant stands = (Instant)(tariff->balance_recovery_minutes + tariff->reserve_recovery_minutes) * MINUTE;
    EACH (const Record, record, list->desk->records) {
        if (!record_is_trip(record) || !window_holds(record->window, list->now) ||
            list->now >= record->window.from + stands)
            continue;
        const char *name = outage_subject(list->desk, record);
        Label time = time_brief(record->window.from, list->now);
        alarm_add(list, ALARM_TRIP, name, record->window.from, "%s tripped at %s", name, time.text)
            ->severity = (double)record->window.from;
        if (record->kind == RECORD_BRANCH_OUTAGE && text_same(record->user, GRID_USER))
            alarm_add(list, ALARM_RELAY, name, record->window.from,
                      "relays opened %s at %s, as it stayed overloaded", name, time.text)
                ->severity = (double)record->window.from;
    }
}

/* Where both recoveries from a trip are overdue, the alarm names balance, which is listed first. */
static void add_recoveries(AlarmList *list)
{
    const Record *last = NULL;
    EACH (const DisturbanceRecovery, each, list->situation->recoveries) {
        if (each->met != NEVER || each->due >= list->now || each->trip == last)
            continue;
        const char *name = outage_subject(list->desk, last = each->trip);
        alarm_add(list, ALARM_RECOVERY, name, each->due, "%s was to be recovered by %s, after the loss of %s",
                  each->of_reserve ? "reserve" : "balance", time_brief(each->due, list->now).text, name)
            ->command = "steps";
    }
}

static void add_price_spike(AlarmList *list)
{
    const PriceSpike *spike = &list->situation->spike;
    if (spike->at == NEVER)
        return;
    alarm_add(list, ALARM_PRICE, NULL, spike->at, "RTD jumped from %s to %s: %s",
              dollars_grouped(spike->from_price, 0).text, dollars_grouped(spike->price, 0).text, spike->cause)
        ->command = arena_printf(list->arena, "explain price %s --at %s",
                                 word_quoted(list->arena, list->grid->node_names.list.items[0]),
                                 word_quoted(list->arena, time_brief(spike->at, list->now).text));
}

void alarms_of_grid(AlarmList *list)
{
    add_balance(list);
    add_shortfall(list);
    add_frequency(list);
    add_overloads(list);
    add_islands(list);
    add_contingencies(list);
    add_relay_shed(list);
    add_trips(list);
    add_recoveries(list);
    add_price_spike(list);
}
