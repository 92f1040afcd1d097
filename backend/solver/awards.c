/* Ancillary services and flexible ramp, co-optimised with energy:
 *
 *   requirement   least <= the region's awards that meet it + shortfall <= most
 *   headroom      output + reg-up + spin + non-spin + flex-ramp <= top
 *   footroom      output - reg-down >= bottom
 *   reach         reg-up + spin + non-spin <= what it can ramp in ten minutes
 *
 * A full $20 unit in a $50 market that bids spin at $5 gives it up only at $35: its bid and the $30 that it
 * no longer earns (27.1.2.2). An offer stays out of the LP until a service's price passes that sum. */
#include "backend/solver/model.h"
#include "backend/solver/select.h"

/* A requirement is lowered by this much, so that its price is what its last MW costs (27.1.2.1). */
#define LAST_MW NEXT_MW

static bool counts_for(const Model *model, const Requirement *requirement, int resource, Service service)
{
    return service_meets(service, requirement->service) &&
           model->grid->regions.items[requirement->region].has_area[case_area_of(model->grid, resource)];
}

/* Limits the sum of the chosen awards. NULL if none of them is offered. */
static Link *link_awards(const Model *model, Period *period, Position *awards, const bool *chosen,
                         double most)
{
    Link *link = NULL;
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (chosen[service] && awards[service].high_mw > 0) {
            link = link ? link : period_add_link(model, period, 0, -INFINITY, most);
            link_add(model, link, &awards[service], 1);
        }
    return link;
}

static void open_offer(const Model *model, Period *period, int place)
{
    static const bool upward[SERVICE_COUNT] = {true, true, true, false, true},
                      quick[SERVICE_COUNT] = {true, true, true},
                      downward[SERVICE_COUNT] = {[SERVICE_REG_DOWN] = true};
    const ServiceOffer *offer = &period->input->service_offers.items[place];
    Position *output = model_position(model, period, offer->resource);
    Position *awards = period->awards[place] = NEW(model->arena, Position, SERVICE_COUNT);
    double quick_mw = 0;
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        period_add_extra(model, period, &awards[service], offer->steps[service].items,
                         offer->steps[service].count);
        quick_mw += quick[service] * awards[service].high_mw;
        for (int i = 0; awards[service].high_mw > 0 && i < period->input->requirements.count; i++)
            if (counts_for(model, &period->input->requirements.items[i], offer->resource, service))
                link_add(model, period->requirements[i], &awards[service], 1);
    }
    Link *headroom = link_awards(model, period, awards, upward, fmax(offer->top_mw, output->high_mw));
    Link *footroom = link_awards(model, period, awards, downward, -fmin(offer->bottom_mw, output->low_mw));
    if (headroom)
        link_add(model, headroom, output, 1);
    if (footroom)
        link_add(model, footroom, output, -1);
    if (quick_mw > offer->reach_mw)
        link_awards(model, period, awards, quick, offer->reach_mw);
}

Position *awards_of(const Model *model, Period *period, int resource)
{
    for (int i = 0; i < period->input->service_offers.count; i++)
        if (period->input->service_offers.items[i].resource == resource) {
            if (!period->awards[i])
                open_offer(model, period, i);
            return period->awards[i];
        }
    return NULL;
}

static bool has_kept_step(const ServiceOffer *offer)
{
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (offer->steps[service].count && offer->steps[service].items[0].priority)
            return true;
    return false;
}

void awards_start(const Model *model, Period *period, const Period *before)
{
    const DispatchInput *input = period->input;
    period->awards = NEW(model->arena, Position *, input->service_offers.count);
    period->requirements = NEW(model->arena, Link *, input->requirements.count);
    period->shortfalls = NEW(model->arena, Position *, input->requirements.count);
    for (int i = 0; i < input->requirements.count; i++) {
        const Requirement *requirement = &input->requirements.items[i];
        period->requirements[i] =
            period_add_link(model, period, 0, requirement->least_mw - LAST_MW, requirement->most_mw);
        period->shortfalls[i] = NEW(model->arena, Position, 1);
        period_add_extra(model, period, period->shortfalls[i], requirement->scarcity.items,
                         requirement->scarcity.count);
        link_add(model, period->requirements[i], period->shortfalls[i], 1);
    }
    for (int i = 0; i < input->service_offers.count; i++)
        if (has_kept_step(&input->service_offers.items[i]))
            open_offer(model, period, i);
    Awards likely =
        input->guess.mw || !before ? input->guess.awards : awards_read(model, before, model->arena);
    EACH (const Award, award, likely)
        awards_of(model, period, award->resource);
}

/* What it loses for each MW that it moves down, or with `sign` -1 up, to make room for an award. */
static double lost_opportunity(const Period *period, const Position *output, double room_mw, int sign)
{
    int step = sign > 0 ? output->last - 1 : output->first;
    if (room_mw > MW_TOLERANCE)
        return 0;
    return output->first == output->last
               ? INFINITY
               : fmax(0, sign * (position_price(period, output) - output->steps[step].price));
}

/* About what a resource would earn from its best service, at `prices` by service. */
static double attraction(const Model *model, const Period *period, const ServiceOffer *offer,
                         const double *prices)
{
    const Position *output = model_position(model, period, offer->resource);
    double best = 0;
    for (Service service = 0; service < SERVICE_COUNT; service++) {
        BidSteps steps = offer->steps[service];
        if (!steps.count || prices[service] <= steps.items[0].price + PRICE_TOLERANCE)
            continue;
        bool down = service == SERVICE_REG_DOWN;
        double room_mw = down ? output->mw - fmin(offer->bottom_mw, output->low_mw)
                              : fmax(offer->top_mw, output->high_mw) - output->mw;
        double gain =
            prices[service] - steps.items[0].price - lost_opportunity(period, output, room_mw, down ? -1 : 1);
        if (gain > PRICE_TOLERANCE)
            best = fmax(best, gain * (room_mw > MW_TOLERANCE ? fmin(room_mw, steps.items[0].mw)
                                                             : steps.items[0].mw / 4));
    }
    return best;
}

/* By area and service. NULL if all are zero. */
static double *find_prices(const Model *model, const Period *period, Arena *arena)
{
    double *prices = NULL;
    for (int i = 0; i < period->input->requirements.count; i++) {
        const Requirement *requirement = &period->input->requirements.items[i];
        double dual = period->requirements[i]->dual;
        if (fabs(dual) <= PRICE_TOLERANCE)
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

bool awards_open_attractive(const Model *model, Period *period, int most)
{
    Arena scratch = {0};
    const double *prices = find_prices(model, period, &scratch);
    int offers = prices ? period->input->service_offers.count : 0, count = 0;
    double *gains = NEW(&scratch, double, offers);
    Weighted *entries = NEW(&scratch, Weighted, offers);
    for (int i = 0; i < offers; i++) {
        const ServiceOffer *offer = &period->input->service_offers.items[i];
        const double *own = prices + (ptrdiff_t)case_area_of(model->grid, offer->resource) * SERVICE_COUNT;
        gains[i] = period->awards[i] ? 0 : attraction(model, period, offer, own);
        if (gains[i] > 0)
            entries[count++] = (Weighted){-gains[i], 1};
    }
    double threshold = count > most ? -select_threshold(entries, count, most) : 0;
    for (int i = 0; i < offers; i++)
        if (gains[i] > 0 && gains[i] >= threshold)
            open_offer(model, period, i);
    arena_free(&scratch);
    return count > 0;
}

/* Where a service costs nothing, the LP may take more than is needed. That is given back. */
static double needed_part(const Model *model, const Period *period, int place, Service service,
                          double *spare_mw)
{
    const Position *award = &period->awards[place][service];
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
        for (Service service = 0; period->awards[i] && service < SERVICE_COUNT; service++)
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
