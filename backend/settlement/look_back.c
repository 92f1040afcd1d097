/* Totals the lines of earlier days for the monthly charges and for allocating a payment default. */
#include "backend/settlement/look_back.h"

#include <string.h>

Day look_back_month_from(const Case *grid, Deals deals, Day day)
{
    Day first = max_int(grid->first_day, month_start(day));
    bool closes = month_start(day + 1) == day + 1 || day + 1 == grid->first_day + grid->days;
    EACH (const Deal, deal, deals)
        if (closes &&
            (deal->kind == DEAL_TAG ||
             (deal->kind == DEAL_ELECTION && deal->election.option == ELECT_PIRP)) &&
            windows_overlap(deal->window, (Window){day_start(first), day_start(day + 1)}))
            return first;
    return day + 1;
}

LookBack look_back_new(Arena *arena, const Case *grid, const Parties *parties, Deals deals, Day day)
{
    Day month_from = look_back_month_from(grid, deals, day);
    LookBack look_back = {grid,
                          parties,
                          deals,
                          day,
                          month_from,
                          month_from,
                          NEW(arena, PartyTotals, parties->count),
                          NEW(arena, Intermittent, grid->resources.count)};
    DEALS (deal, deals, DEAL_DEFAULT)
        if (trading_day(deal->window.from) == day)
            look_back.first_day = min_int(
                month_from, max_int(grid->first_day, day + 1 - (Day)grid->tariff.default_look_back_days));
    return look_back;
}

static bool is_energy(Charge charge)
{
    return charge == CHARGE_DAM_ENERGY || (charge >= CHARGE_FMM_OPTIMAL && charge <= CHARGE_DEMAND) ||
           charge == CHARGE_REGULATION_ENERGY;
}

static bool is_demand(const Case *grid, int meter)
{
    const Resource *resource = meter_resource(grid, meter);
    return !resource || resource->type == RESOURCE_EXPORT;
}

static void add_size(const LookBack *look_back, const Line *line)
{
    double percent_with_losses = 100 + look_back->grid->tariff.default_loss_percent;
    PartyTotals *party = &look_back->of_party[line->sc];
    Charge charge = line->charge;
    bool is_service = charge >= CHARGE_DAM_REG_UP && charge <= CHARGE_FMM_REG_DOWN,
         is_obligation = charge >= CHARGE_OBLIGATION_REG_UP && charge <= CHARGE_OBLIGATION_REG_DOWN;
    bool takes = is_energy(charge) ? is_demand(look_back->grid, line->meter) : line->mwh > 0;
    double mwh =
        !takes ? -line->mwh
        : is_energy(charge) && (charge == CHARGE_DAM_ENERGY || !meter_resource(look_back->grid, line->meter))
            ? line->mwh * percent_with_losses / 100
            : line->mwh;
    if (charge == CHARGE_DAM_ENERGY || charge == CHARGE_DAM_VIRTUAL || is_obligation ||
        (is_service && charge <= CHARGE_DAM_REG_DOWN))
        party->size_mwh[takes ? SIZE_SCHEDULED_DEMAND : SIZE_SCHEDULED_SUPPLY] += mwh;
    if (is_energy(charge) || is_service || is_obligation)
        party->size_mwh[takes ? SIZE_DEMAND : SIZE_SUPPLY] += mwh;
    if (charge == CHARGE_CRR || charge == CHARGE_TRADE)
        party->size_mwh[charge == CHARGE_CRR ? SIZE_CRRS : SIZE_TRADES] += fabs(line->mwh);
    party->net_dollars += (double)line->cents / 100;
}

static void add_month(const LookBack *look_back, const Line *line, bool is_intermittent)
{
    PartyTotals *party = &look_back->of_party[line->sc];
    const Resource *resource = meter_resource(look_back->grid, line->meter);
    Declines *declines = resource && resource->type == RESOURCE_EXPORT ? &party->exports : &party->imports;
    Intermittent *own = &look_back->of_resource[resource ? line->meter : 0];
    if (line->charge == CHARGE_DECLINE_MEMO) {
        *declines = (Declines){declines->scheduled_mwh + line->mwh, declines->declined_mwh + line->mwh,
                               declines->potential_dollars + line->mwh * line->price};
    } else if (line->charge == CHARGE_PIRP_FORECAST_MEMO) {
        own->forecast_mwh += line->mwh;
        own->forecast_dollars += line->mwh * line->price;
    } else if (line->charge == CHARGE_PIRP_METER_MEMO) {
        own->metered_mwh += line->mwh;
        own->metered_dollars += line->mwh * line->price;
    } else if (is_energy(line->charge)) {
        party->demand_mwh += is_demand(look_back->grid, line->meter) ? line->mwh : 0;
        own->paid_dollars -= is_intermittent ? (double)line->cents / 100 : 0;
        if (resource && resource->hourly_block && line->charge <= CHARGE_FMM_ASSISTANCE)
            declines->scheduled_mwh += resource->type == RESOURCE_EXPORT ? line->mwh : -line->mwh;
    }
}

/* Deviations are netted within an interval, and money within a charge and an hour. */
void look_back_add(const LookBack *look_back, Day day, Lines lines)
{
    enum { INTERVALS = 25 * 12, HOURS = 25 };
    Arena scratch = {0};
    Instant start = day_start(day);
    int parties = look_back->parties->count;
    double *deviation_mwh = NEW(&scratch, double, parties *INTERVALS),
           *dollars = NEW(&scratch, double, parties *HOURS *CHARGE_COUNT);
    bool *is_intermittent = NEW(&scratch, bool, meter_count(look_back->grid) * HOURS);
    EACH (const Line, line, lines)
        if (line->charge == CHARGE_PIRP_FORECAST_MEMO || line->charge == CHARGE_PIRP_METER_MEMO)
            is_intermittent[(Instant)line->meter * HOURS + (line->start - start) / HOUR] = true;
    EACH (const Line, line, lines) {
        Instant hour = (line->start - start) / HOUR;
        if (charge_needs_day(line->charge))
            continue;
        add_size(look_back, line);
        if (line->charge < CHARGE_RMR_ENERGY || line->charge > CHARGE_RMR_COST)
            dollars[((Instant)line->sc * HOURS + hour) * CHARGE_COUNT + line->charge] +=
                (double)line->cents / 100;
        if (day < look_back->month_from || line->meter == NO_METER)
            continue;
        add_month(look_back, line, is_intermittent[(Instant)line->meter * HOURS + hour]);
        if (line->charge == CHARGE_UNINSTRUCTED || line->charge == CHARGE_DEMAND)
            deviation_mwh[(Instant)line->sc * INTERVALS + (line->start - start) / (5 * MINUTE)] += line->mwh;
    }
    for (int i = 0; i < parties * INTERVALS; i++)
        look_back->of_party[i / INTERVALS].short_mwh += fmax(0, deviation_mwh[i]);
    for (int i = 0; i < parties * HOURS * CHARGE_COUNT; i++)
        look_back->of_party[i / (HOURS * CHARGE_COUNT)].gross_dollars += fabs(dollars[i]);
    arena_free(&scratch);
}
