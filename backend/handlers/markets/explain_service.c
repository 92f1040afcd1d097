/* Explains the price of an ancillary service as the sum of the shadow prices of the requirements that an
 * award counts towards (27.1.2.1). */
#include "backend/analysis/price_change.h"
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/markets/explain.h"
#include "backend/market/timeline.h"
#include "common/dollars.h"

/* A region's price is that of its cheapest area, as in `reserves`. Any other name is that of a node. */
static bool find_area(const Call *call, const Outcome *outcome, Service service, int *area)
{
    const Case *grid = call->grid;
    double least = INFINITY;
    int node = 0;
    EACH (const Region, region, grid->regions)
        for (int a = 0; a < grid->areas.count; a++)
            if (region->has_area[a] && text_same(region->name, request_text(call->request, "node")) &&
                outcome_service_price(outcome, grid, a, service) < least) {
                least = outcome_service_price(outcome, grid, a, service);
                *area = a;
            }
    if (isfinite(least))
        return true;
    if (!call_node(call, &node))
        return false;
    *area = node < grid->areas.count ? node : grid->buses.items[node - grid->areas.count].area;
    return true;
}

/* Returns the same requirement in another interval, or one of nothing. */
static Procurement counterpart(const Outcome *outcome, const Procurement *wanted)
{
    EACH (const Procurement, each, outcome->procurements)
        if (each->region == wanted->region && each->service == wanted->service)
            return *each;
    return (Procurement){0};
}

static void add_requirement(const Call *call, const SolvedInterval *solved, const Procurement *each,
                            Buffer *shortages, Buffer *causes)
{
    const char *name = arena_printf(call->arena, "%s in %s", services[each->service].word,
                                    call->grid->regions.items[each->region].name);
    Procurement was = solved->before ? counterpart(solved->before, each) : (Procurement){.shadow_price = NAN};
    double change_mw = each->required_mw - was.required_mw;
    explain_add_row(
        call, solved->market,
        (PriceRow){"requirement", name, each->shadow_price, was.shadow_price, each->shadow_price, NAN});
    if (each->short_mw > 0)
        buffer_printf(shortages, " The requirement for %s is %s MW short, so scarcity sets its part.", name,
                      number_mw(each->short_mw).text);
    if (fabs(change_mw) >= 0.5)
        buffer_join(causes, "; ",
                    arena_printf(call->arena, "the requirement for %s %s %s MW", name,
                                 change_mw > 0 ? "rose" : "fell", number_grouped(fabs(change_mw), 0).text));
}

/* Capacity that is held for a service gives up its margin on energy, so the price of energy is a cause too.
 */
static bool note_change(const Call *call, const SolvedInterval *solved, double change, Buffer *causes)
{
    SolvedInterval before;
    if (!engine_solved_interval(call->engine, call->arena, solved->market,
                                solved->outcome->start - market_length(solved->market), &before, call->error))
        return false;
    Words supply = price_change_supply(call->arena, &before, solved);
    double energy = solved->outcome->system_price - before.outcome->system_price;
    EACH (const char *, clause, supply)
        buffer_join(causes, "; ", *clause);
    if (fabs(energy) >= 1)
        buffer_join(causes, "; ",
                    arena_printf(call->arena, "the price of energy %s %s", energy > 0 ? "rose" : "fell",
                                 dollars_grouped(fabs(energy), 2).text));
    notes_add(call->notes, "%s", explain_change(call, before.outcome, change, causes));
    return true;
}

bool explain_service(Call *call, Market market, Instant at)
{
    Buffer shortages = {.arena = call->arena}, causes = {.arena = call->arena};
    SolvedInterval solved;
    int chosen = 0, area = 0;
    if (!choice_require(services, "service", request_text(call->request, "service"), &chosen, call->error) ||
        !engine_solved_interval(call->engine, call->arena, market, at, &solved, call->error) ||
        !find_area(call, solved.outcome, (Service)chosen, &area))
        return false;
    Service service = (Service)chosen;
    EACH (const Procurement, each, solved.outcome->procurements)
        if (call->grid->regions.items[each->region].has_area[area] && service_meets(service, each->service))
            add_requirement(call, &solved, each, &shortages, &causes);
    const char *interval = explain_interval_name(call, market, solved.outcome);
    if (!call->table->rows.count)
        return FAIL(call->error, "no %s is bought there in %s; see: reserve list %s", services[service].word,
                    interval, markets[market].word);
    double price = outcome_service_price(solved.outcome, call->grid, area, service);
    notes_add(
        call->notes,
        "The price of %s in %s is %s/MW in %s: the sum of the shadow prices of the requirements that it "
        "counts towards (27.1.2.1).%s",
        services[service].word, request_text(call->request, "node"), dollars_grouped(price, 2).text, interval,
        buffer_text(&shortages));
    return !solved.before ||
           note_change(call, &solved, price - outcome_service_price(solved.before, call->grid, area, service),
                       &causes);
}
