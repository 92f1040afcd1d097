/* Ancillary services and flexible ramp, co-optimised with energy:
 *
 *   requirement   least <= the region's awards that meet it + shortfall <= most
 *   headroom      output + reg-up + spin + non-spin + flex-ramp <= top
 *   footroom      output - reg-down >= bottom
 *   ramp          reg-up + spin + non-spin <= what it can ramp in ten minutes
 *
 * A full $20 unit in a $50 market that bids spin at $5 gives it up only at $35: its bid and the $30 that it
 * no longer earns (27.1.2.2). An offer stays out of the LP until a service's price passes that sum. */
#include <stdlib.h>

#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A requirement is lowered by this much, so that its price is what its last MW costs (27.1.2.1). */
#define LAST_MW NEXT_MW

static bool counts_for(const Model *model, const Requirement *requirement, int resource, Service service)
{
    return service_meets(service, requirement->service) &&
           model->grid->regions.items[requirement->region].has_area[case_area_of(model->grid, resource)];
}

static const bool in_row[CAPACITY_ROW_COUNT][SERVICE_COUNT] = {[HEADROOM] = {true, true, true, false, true},
                                                               [FOOTROOM] = {[SERVICE_REG_DOWN] = true},
                                                               [RESERVE_RAMP] = {true, true, true}};
static const int output_weights[CAPACITY_ROW_COUNT] = {[HEADROOM] = 1, [FOOTROOM] = -1};

/* Returns the MW that a capacity row leaves for awards at the present output. An output that its ramp keeps
 * outside the offer's range leaves none. */
static double room_in(const ServiceOffer *offer, const Position *output, CapacityRow row)
{
    if (row == RESERVE_RAMP)
        return offer->reach_mw;
    return row == HEADROOM ? fmax(offer->top_mw, output->high_mw) - output->mw
                           : output->mw - fmin(offer->bottom_mw, output->low_mw);
}

static bool is_open(const Position *award)
{
    return award->open_from < award->open_to;
}

/* Returns the MW by which the open awards exceed a capacity row: at their present values, or with `at_most`
 * at their upper bounds. */
static double excess_in(const OfferAwards *offered, CapacityRow row, bool at_most)
{
    double mw = -room_in(offered->offer, offered->output, row);
    for (const Position *award = offered->awards; award < offered->awards + SERVICE_COUNT; award++)
        if (in_row[row][award - offered->awards] && is_open(award))
            mw += at_most ? award->high_mw : award->mw;
    return mw;
}

static bool enforce_rows(const Model *model, Period *period, OfferAwards *offered, bool at_most)
{
    bool any = false;
    for (CapacityRow row = 0; row < CAPACITY_ROW_COUNT; row++) {
        if (offered->rows[row] || excess_in(offered, row, at_most) <= 10 * MW_TOLERANCE)
            continue;
        double most =
            room_in(offered->offer, offered->output, row) + output_weights[row] * offered->output->mw;
        Link *link = offered->rows[row] = period_add_link(model, period, 0, -INFINITY, most);
        for (Service service = 0; service < SERVICE_COUNT; service++)
            if (in_row[row][service] && offered->awards[service].high_mw > 0)
                link_add(model, link, &offered->awards[service], 1);
        if (output_weights[row])
            link_add(model, link, offered->output, output_weights[row]);
        any = true;
    }
    return any;
}

bool awards_enforce_violated(const Model *model, Period *period)
{
    bool any = false;
    EACH (OfferAwards *, offered, period->held)
        any |= enforce_rows(model, period, *offered, false);
    return any;
}

static OfferAwards *offer_awards_at(const Model *model, Period *period, int place)
{
    if (period->offer_awards[place])
        return period->offer_awards[place];
    OfferAwards *offered = period->offer_awards[place] = NEW(model->arena, OfferAwards, 1);
    offered->offer = &period->input->service_offers.items[place];
    offered->output = model_position(model, period, offered->offer->resource);
    for (Service service = 0; service < SERVICE_COUNT; service++)
        offered->awards[service] =
            position_extra(offered->offer->steps[service].items, offered->offer->steps[service].count);
    PUSH(model->arena, period->held, offered);
    return offered;
}

static int by_resource(const void *resource, const void *offer)
{
    return *(const int *)resource - ((const ServiceOffer *)offer)->resource;
}

OfferAwards *awards_of_resource(const Model *model, Period *period, int resource)
{
    const ServiceOffer *offers = period->input->service_offers.items;
    const ServiceOffer *found = offers
                                    ? bsearch(&resource, offers, (size_t)period->input->service_offers.count,
                                              sizeof *offers, by_resource)
                                    : NULL;
    return found ? offer_awards_at(model, period, (int)(found - offers)) : NULL;
}

static void open_award(const Model *model, Period *period, OfferAwards *offered, Service service,
                       double guess_mw)
{
    Position *award = &offered->awards[service];
    if (is_open(award) || award->first == award->last)
        return;
    position_place(award, guess_mw);
    period_open_extra(model, period, award);
    for (int i = 0; i < period->input->requirements.count; i++)
        if (counts_for(model, &period->input->requirements.items[i], offered->offer->resource, service))
            link_add(model, period->requirements[i], award, 1);
}

static void add_requirements(const Model *model, Period *period)
{
    const DispatchInput *input = period->input;
    period->requirements = NEW(model->arena, Link *, input->requirements.count);
    period->shortfalls = NEW(model->arena, Position *, input->requirements.count);
    for (int i = 0; i < input->requirements.count; i++) {
        const Requirement *requirement = &input->requirements.items[i];
        period->requirements[i] =
            period_add_link(model, period, 0, requirement->least_mw - LAST_MW, requirement->most_mw);
        period->shortfalls[i] =
            period_add_extra(model, period, requirement->scarcity.items, requirement->scarcity.count);
        link_add(model, period->requirements[i], period->shortfalls[i], 1);
    }
}

/* Guesses the starting basis. For each award or output that lies inside a step, and so is basic, one capacity
 * row that is just full is marked as binding. */
static void guess_rows(const OfferAwards *offered)
{
    int basic = offered->output->basic_step >= 0;
    for (Service service = 0; service < SERVICE_COUNT; service++)
        basic += is_open(&offered->awards[service]) && offered->awards[service].basic_step >= 0;
    for (CapacityRow row = 0; row < CAPACITY_ROW_COUNT; row++)
        if (offered->rows[row] && excess_in(offered, row, false) > -GUESS_TOLERANCE && basic-- > 0)
            offered->rows[row]->status = LP_AT_UPPER;
}

void awards_start(const Model *model, Period *period, const Period *before)
{
    const DispatchInput *input = period->input;
    period->offer_awards = NEW(model->arena, OfferAwards *, input->service_offers.count);
    add_requirements(model, period);
    Awards likely =
        input->guess.mw || !before ? input->guess.awards : awards_read(model, before, model->arena);
    EACH (const Award, award, likely)
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            OfferAwards *offered =
                award->mw[service] > 0 ? awards_of_resource(model, period, award->resource) : NULL;
            if (offered)
                open_award(model, period, offered, service, award->mw[service]);
        }
    for (int i = 0; i < input->service_offers.count; i++)
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            BidSteps steps = input->service_offers.items[i].steps[service];
            if (steps.count && steps.items[0].priority)
                open_award(model, period, offer_awards_at(model, period, i), service, steps.items[0].mw);
        }
    EACH (OfferAwards *, offered, period->held) {
        enforce_rows(model, period, *offered, true);
        guess_rows(*offered);
    }
    for (int i = 0; i < input->requirements.count; i++)
        if (fabs(link_activity(period->requirements[i]) - period->requirements[i]->least) < 0.1)
            period->requirements[i]->status = LP_AT_LOWER;
}

/* Returns the energy profit that a resource loses for each MW that it moves to make room for a first award,
 * in $/MWh. */
static double lost_opportunity(const Period *period, const Position *output, CapacityRow row)
{
    int step = row == HEADROOM ? output->last - 1 : output->first;
    return output->first == output->last
               ? INFINITY
               : fmax(0, output_weights[row] * (position_price(period, output) - output->steps[step].price));
}

/* Estimates the profit of an award that is not yet in the LP, when its service is priced at `price`. */
static double estimated_profit(const Model *model, const Period *period, int place, Service service,
                               double price)
{
    const ServiceOffer *offer = &period->input->service_offers.items[place];
    const OfferAwards *offered = period->offer_awards[place];
    const BidStep *step = offer->steps[service].items;
    CapacityRow row = in_row[FOOTROOM][service] ? FOOTROOM : HEADROOM;
    if (!offer->steps[service].count || (!offered && price <= step->price + PRICE_TOLERANCE) ||
        (offered && is_open(&offered->awards[service])))
        return 0;
    const Position *output = model_position(model, period, offer->resource);
    double room_mw = offered ? -excess_in(offered, row, false) : room_in(offer, output, row),
           gain = price - step->price;
    gain += offered ? position_price(period, &offered->awards[service]) : 0;
    if (!offered && room_mw <= MW_TOLERANCE)
        gain -= lost_opportunity(period, output, row);
    return gain > model_least_gain(model) && step->mw >= MW_TOLERANCE
               ? gain * (room_mw > MW_TOLERANCE ? fmin(room_mw, step->mw) : step->mw / 4)
               : 0;
}

/* Returns the service prices by area and service, or NULL if all are zero. */
static double *find_prices(const Model *model, const Period *period, Arena *arena)
{
    double *prices = NULL;
    for (int i = 0; i < period->input->requirements.count; i++) {
        const Requirement *requirement = &period->input->requirements.items[i];
        double dual = period->requirements[i]->dual;
        if (fabs(dual) <= model_least_gain(model) / SERVICE_COUNT)
            continue;
        prices = prices ? prices : NEW(arena, double, model->grid->areas.count *SERVICE_COUNT);
        for (int a = 0; a < model->grid->areas.count; a++)
            for (Service service = 0; service < SERVICE_COUNT; service++)
                if (model->grid->regions.items[requirement->region].has_area[a] &&
                    service_meets(service, requirement->service))
                    prices[a * SERVICE_COUNT + (int)service] += dual;
    }
    return prices;
}

/* Only the most profitable service of each offer is opened, because its services compete for the same
 * capacity. */
bool awards_open_attractive(const Model *model, Period *period, int most)
{
    Arena scratch = {0};
    const double *prices = find_prices(model, period, &scratch);
    int offers = prices ? period->input->service_offers.count : 0, count = 0;
    double *gains = NEW(&scratch, double, offers);
    Service *best = NEW(&scratch, Service, offers);
    Weighted *entries = NEW(&scratch, Weighted, offers);
    for (int i = 0; i < offers; i++) {
        int area = case_area_of(model->grid, period->input->service_offers.items[i].resource);
        for (Service service = 0; service < SERVICE_COUNT; service++) {
            double price = prices[area * SERVICE_COUNT + (int)service],
                   gain = price > 0 || period->offer_awards[i]
                              ? estimated_profit(model, period, i, service, price)
                              : 0;
            best[i] = gain > gains[i] ? service : best[i];
            gains[i] = gain > gains[i] ? gain : gains[i];
        }
        if (gains[i] > 0)
            entries[count++] = (Weighted){-gains[i], 1};
    }
    double threshold = count > most ? -select_threshold(entries, count, most) : 0;
    for (int i = 0; i < offers; i++)
        if (gains[i] > 0 && gains[i] >= threshold) {
            open_award(model, period, offer_awards_at(model, period, i), best[i], 0);
            enforce_rows(model, period, period->offer_awards[i], true);
        }
    arena_free(&scratch);
    return count > 0;
}

/* Returns the part of an award that is needed. Where a service costs nothing the LP may award more than the
 * requirements call for, and the excess is taken off both the award and `spare_mw`. */
static double needed_part(const Model *model, const Period *period, int place, Service service,
                          double *spare_mw)
{
    const Position *award = &period->offer_awards[place]->awards[service];
    const DispatchInput *input = period->input;
    int resource = input->service_offers.items[place].resource;
    double extra_mw = award->mw;
    for (int s = award->first; s < award->last && award->steps[s].priority; s++)
        extra_mw = fmax(0, award->mw - award->steps[s].mw);
    for (int i = 0; i < input->requirements.count; i++)
        if (counts_for(model, &input->requirements.items[i], resource, service))
            extra_mw = clamp(spare_mw[i], 0, extra_mw);
    for (int i = 0; i < input->requirements.count; i++)
        if (counts_for(model, &input->requirements.items[i], resource, service))
            spare_mw[i] -= extra_mw;
    return award->mw - extra_mw;
}

Awards awards_read(const Model *model, const Period *period, Arena *arena)
{
    const DispatchInput *input = period->input;
    double *spare_mw = NEW(model->arena, double, input->requirements.count);
    Awards awards = {0};
    for (int i = 0; i < input->requirements.count; i++)
        spare_mw[i] = link_activity(period->requirements[i]) - period->requirements[i]->least;
    for (int i = 0; i < input->service_offers.count; i++) {
        Award award = {input->service_offers.items[i].resource};
        double total_mw = 0;
        for (Service service = 0; period->offer_awards[i] && service < SERVICE_COUNT; service++)
            total_mw += award.mw[service] = needed_part(model, period, i, service, spare_mw);
        if (total_mw > 10 * LAST_MW)
            PUSH(arena, awards, award);
    }
    return awards;
}

Award awards_find(Awards awards, int resource)
{
    int low = 0, high = awards.count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (awards.items[middle].resource < resource)
            low = middle + 1;
        else
            high = middle;
    }
    return low < awards.count && awards.items[low].resource == resource ? awards.items[low]
                                                                        : (Award){resource};
}
