/* Checks a submitted bid's steps, prices and quantities, and names the rule that it breaks (30.7). */
#include "backend/market/validation.h"

#include "backend/market/forbidden.h"
#include "backend/market/priorities.h"
#include "common/dollars.h"

double validation_counted_price(const Tariff *tariff, const Resource *resource, double deb, double price)
{
    Resource adjusted = *resource;
    adjusted.deb = deb;
    return clamp(price, tariff->energy_bid_floor, priority_bid_cap(tariff, &adjusted));
}

/* `sign` is 1 where prices rise with the MW, and -1 where they fall. */
static bool check_staircase(const Tariff *tariff, BidSteps steps, int sign, Error *error)
{
    int priced = !steps.items[0].priority;
    for (const BidStep *step = steps.items + 1; step < steps.items + steps.count; step++) {
        int firmer = (int)step[-1].priority - (int)step->priority;
        bool backwards = sign * step->price < sign * step[-1].price;
        priced += !step->priority;
        if (step->mw <= step[-1].mw)
            return FAIL(error, "the step to %s MW must end above the one before (30.5.2.1)",
                        number_mw(step->mw).text);
        if ((backwards && (step->priority || step[-1].priority)) ||
            (step->price == step[-1].price && (sign * step->price < 0 ? firmer : -firmer) > 0))
            return FAIL(error, "a self-schedule must lie nearer to 0 MW than what is less firm (30.5.2.1)");
        if (backwards)
            return FAIL(error, "the price %ss from %s to %s as MW rise (30.5.2.1)",
                        sign > 0 ? "fall" : "rise", dollars_of(number_mw(step[-1].price)).text,
                        dollars_of(number_mw(step->price)).text);
    }
    return priced <= tariff->bid_segments ||
           FAIL(error, "it has %d priced steps, and %.0f is the most (30.7)", priced, tariff->bid_segments);
}

static bool check_prices(BidSteps steps, double least, double most, const char *section, Error *error)
{
    EACH (const BidStep, step, steps)
        if (!step->priority && (step->price < least || step->price > most))
            return FAIL(error, "its price of %s is %s %s (%s)", dollars_of(number_mw(step->price)).text,
                        step->price < least ? "below the least of" : "above the most of",
                        dollars_of(number_mw(step->price < least ? least : most)).text, section);
    return true;
}

static bool check_rdrr(const Tariff *tariff, const Resource *resource, const Bid *bid, Error *error)
{
    if (bid->steps.items[0].priority)
        return FAIL(error, "reliability demand response cannot self-schedule in real time (30.6.2.1.2)");
    if (resource->discrete && bid->steps.count > 1)
        return FAIL(error, "under the discrete option it can bid only one step (30.6.2.1.2.2)");
    return check_prices(bid->steps, round(100 * tariff->rdrr_floor_share * tariff->energy_bid_cap) / 100,
                        tariff->energy_bid_cap, "30.6.2.1.2", error);
}

/* A step is named by its top, so -60@10 is a step from the minimum up to -60 MW, and not an offer to take 60.
 */
static bool check_taking(const Tariff *tariff, const Resource *resource, const Bid *bid, Error *error)
{
    double first_mw = bid->steps.items[0].mw, top_mw = fmin(0, resource->pmax);
    return resource->pmin >= 0 || (first_mw > resource->pmin && bid_top_mw(bid) >= top_mw) ||
           FAIL(
               error,
               "each step is named by its top: the first starts at %s MW and the last must reach %s. To take "
               "it all at up to $40, bid %s@40; to take half whatever the price, %s@%s %s@self (30.5.2.1)",
               number_mw(resource->pmin).text, number_mw(top_mw).text, number_mw(top_mw).text,
               number_exact(resource->pmin / 2).text, number_exact(tariff->energy_bid_floor).text,
               number_mw(top_mw).text);
}

static bool check_energy(const Tariff *tariff, const Resource *resource, const Bid *bid, Error *error)
{
    double self_mw = bid_self_scheduled_mw(bid, NAN);
    const Forbidden *region = forbidden_region(resource, self_mw);
    if (bid->steps.items[0].mw < resource->pmin || bid_top_mw(bid) > resource->pmax)
        return FAIL(
            error, "%s MW is outside its registered range of %s to %s MW (30.7.4)",
            number_mw(bid_top_mw(bid) > resource->pmax ? bid_top_mw(bid) : bid->steps.items[0].mw).text,
            number_mw(resource->pmin).text, number_mw(resource->pmax).text);
    if (region)
        return FAIL(error,
                    "its self-schedule of %s MW lies in the forbidden region from %s to %s MW (34.17.1)",
                    number_mw(self_mw).text, number_mw(region->from_mw).text, number_mw(region->to_mw).text);
    if (resource->type == RESOURCE_RDRR && bid->market == BID_MARKET_RTM)
        return check_rdrr(tariff, resource, bid, error);
    return check_taking(tariff, resource, bid, error) &&
           check_prices(bid->steps, tariff->energy_bid_floor, INFINITY, "39.6.1", error) &&
           (!resource_is_intertie(resource) ||
            check_prices(bid->steps, -INFINITY, tariff->hard_energy_bid_cap, "30.7.12.5", error));
}

/* A unit that starts in time can hold non-spin from zero. */
static bool check_capacity(const Tariff *tariff, const Resource *resource, const Bid *bid, Error *error)
{
    bool is_ruc = bid->product == PRODUCT_RUC,
         regulates = bid->product == PRODUCT_REG_UP || bid->product == PRODUCT_REG_DOWN;
    bool from_zero =
        is_ruc || (bid->product == PRODUCT_NON_SPIN && resource->start_minutes <= tariff->reserve_minutes);
    double most_mw = fmin(resource->pmax - resource->pmin,
                          is_ruc ? INFINITY : resource->ramp_mw_per_min * tariff->reserve_minutes) +
                     from_zero * fmax(0, resource->pmin);
    if (is_ruc && (bid->market != BID_MARKET_DAM || bid->steps.items[0].priority))
        return FAIL(error, "RUC availability is bid only day-ahead, and with a price (30.2)");
    if (resource->type == RESOURCE_EXPORT)
        return FAIL(error, "no capacity is bought from an export (8.3.7)");
    if (regulates && resource->hourly_block)
        return FAIL(error, "an hourly block cannot regulate (8.3.2)");
    if (bid->steps.items[0].mw < 0 || bid_top_mw(bid) > most_mw)
        return FAIL(error, "it can offer from 0 to %s MW of that (30.7.6.1)", number_mw(most_mw).text);
    return check_prices(bid->steps, 0, tariff->capacity_bid_cap, "39.6.1", error);
}

static bool check_ramp(const Resource *resource, const Submission *bid, Error *error)
{
    double mw = bid->bid.steps.items[0].mw, ramp = submission_figure(bid);
    if (resource->rmr_condition)
        return FAIL(error, "an RMR unit's ramp is that of its contract (30.7.7)");
    if (bid->bid.steps.count > 1 || (mw != 0 && mw != resource->pmax))
        return FAIL(error,
                    "it is registered with one ramp, up to %s MW, and the bid must match that (30.7.7)",
                    number_mw(resource->pmax).text);
    if (ramp <= 0)
        return FAIL(error, "a ramp must be above 0 (30.7.7)");
    return ramp <= resource->ramp_mw_per_min ||
           FAIL(error, "it is faster than the registered %s MW a minute (30.7.7)",
                number_mw(resource->ramp_mw_per_min).text);
}

static bool check_cost(const Resource *resource, const Submission *bid, Levels defaults, Error *error)
{
    bool is_start = bid->part == PART_START_COST;
    double cost = submission_figure(bid), most = is_start ? defaults.start : defaults.min_load;
    const char *section = is_start ? "30.4.4" : "30.7.10.1";
    if (bid->bid.steps.count > 1)
        return FAIL(error, "it is given twice (30.7)");
    if (resource->costs && resource->costs->registered && cost != most)
        return FAIL(error, "it must equal the registered %s (%s)", dollars_grouped(most, 2).text, section);
    return (cost >= 0 && cost <= most) || FAIL(error, "it must be from $0 to the default bid of %s (%s)",
                                               dollars_grouped(most, 2).text, section);
}

static bool check_demand(const Case *grid, const Submission *bid, Error *error)
{
    if (bid->bid.market != BID_MARKET_DAM)
        return FAIL(error, "demand is bid only day-ahead (7.7.15.2.3)");
    if (bid->bid.steps.items[0].mw < 0 || grid->areas.items[bid->owner].load_mw <= 0)
        return FAIL(error, "demand must be 0 MW or more, in an area that has load (30.7)");
    return check_staircase(&grid->tariff, bid->bid.steps, -1, error) &&
           check_prices(bid->bid.steps, grid->tariff.energy_bid_floor, grid->tariff.hard_energy_bid_cap,
                        "39.6.1", error);
}

bool validation_check(const Case *grid, const Submission *bid, Levels defaults, Error *error)
{
    const Tariff *tariff = &grid->tariff;
    if (submission_is_virtual(bid))
        return check_prices(bid->bid.steps, -INFINITY, tariff->hard_energy_bid_cap, "30.7.12.5", error) &&
               FAIL(error, "a virtual bid needs its coordinator, so give it with: virtual bid, or deal "
                           "submit virtuals (30.9)");
    if (bid->part <= PRODUCT_RUC && grid->resources.items[bid->owner].cog)
        return FAIL(error,
                    "a constrained output generator has only the bid that is calculated for it (27.7.3)");
    if (bid->part == PART_DEMAND)
        return check_demand(grid, bid, error);
    const Resource *resource = &grid->resources.items[bid->owner];
    if (!submission_is_curve(bid) && bid->bid.hour != EVERY_HOUR)
        return FAIL(error, "it holds for a whole day, so it takes no hour (%s)",
                    bid->part == PART_RAMP ? "30.7.7" : "30.7.10.1");
    if (!submission_is_curve(bid))
        return bid->part == PART_RAMP ? check_ramp(resource, bid, error)
                                      : check_cost(resource, bid, defaults, error);
    return check_staircase(tariff, bid->bid.steps, 1, error) &&
           (bid->part == PRODUCT_ENERGY ? check_energy : check_capacity)(tariff, resource, &bid->bid, error);
}
