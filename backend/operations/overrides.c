/* Gathers the overrides for one market run from the desk's records and load shed. record_kinds.c says
 * which overrides each kind of record gives. This file works out the windows in which they apply. */
#include "backend/operations/overrides.h"

#include "backend/market/timeline.h"
#include "backend/operations/market_order.h"
#include "backend/operations/removal.h"
#include "backend/operations/rotation.h"

/* Returns the window in which the markets see a record. After an outage a unit must be started, so the window
 * includes its start time. */
static Window market_effect(const Desk *desk, const Record *record)
{
    Window window = record_effect(desk, record);
    const Resource *unit =
        record->kind == RECORD_OUTAGE ? &desk->grid->resources.items[record->resource] : NULL;
    if (unit && resource_is_committed(unit) && window.to != NEVER && !record->cancelled)
        window.to +=
            (Instant)(resource_start(unit, (double)(window.to - window.from) / MINUTE).minutes * MINUTE);
    return window;
}

/* 7.7.15.2.2: a bid that is resubmitted after a removal counts, so the removal applies only to the hours that
 * have no new bid. */
static void add_removal(const Desk *desk, const Record *removal, Window horizon, Arena *arena,
                        Overrides *overrides)
{
    Window rest = removal->window;
    for (Instant hour = hour_start(later(rest.from, horizon.from)); hour < earlier(rest.to, horizon.to);
         hour += HOUR) {
        bool made_again = removal_was_answered(desk, removal, (Window){hour, hour + HOUR});
        if (made_again && rest.from < hour)
            record_add_overrides(removal, (Window){rest.from, hour}, arena, overrides);
        if (made_again && isfinite(removal->removal.up_to_mw) && removal->removal.product == PRODUCT_ENERGY)
            PUSH(arena, *overrides,
                 (Override){OVERRIDE_BID_TOP,
                            {hour, hour + HOUR},
                            removal->resource,
                            .max_mw = removal->removal.up_to_mw});
        rest.from = made_again ? hour + HOUR : rest.from;
    }
    if (rest.from < rest.to)
        record_add_overrides(removal, rest, arena, overrides);
}

bool record_is_noticed(const Desk *desk, const Record *record, Market market, Instant start)
{
    const Tariff *tariff = &desk->grid->tariff;
    return record->kind != RECORD_STUCK ||
           market_publication(tariff, market, start) >=
               record->window.from + (Instant)tariff->non_compliant_intervals * market_length(MARKET_RTD);
}

/* The load that is out changes at each rotation, so each period between rotations has its own overrides. */
static void add_shed(const Desk *desk, Window horizon, Arena *arena, Overrides *overrides)
{
    Rotation rotation = rotation_at(desk, arena, horizon.from);
    for (Window part = {.to = horizon.from}; part.to < horizon.to;) {
        part = (Window){part.to, earlier(rotation_next(&rotation), horizon.to)};
        for (int a = 0; a < desk->grid->areas.count; a++)
            if (rotation.ordered[a])
                PUSH(arena, *overrides,
                     (Override){OVERRIDE_SHED, part, .area = a, .mw = rotation_area_wide_mw(&rotation, a)});
        EACH (const Feeders, feeders, rotation.feeders)
            PUSH(arena, *overrides,
                 (Override){OVERRIDE_BUS_SHED, part, .area = desk->grid->buses.items[feeders->out.bus].area,
                            .mw = (double)feeders->out.shed / 10, .bus = feeders->out.bus});
        rotation_advance(&rotation, part.to);
    }
}

static void add_voice_bids(const Desk *desk, const Record *comms_outage, Arena *arena, Overrides *overrides)
{
    EACH (const Submission, each, desk->bids)
        if (each->seq > comms_outage->seq && each->part == PRODUCT_ENERGY &&
            each->bid.market == BID_MARKET_RTM)
            PUSH(arena, *overrides, (Override){OVERRIDE_VOICE, each->bid.window, each->owner});
}

/* A notice, a suspension, a loss of communications or a fault binds the whole day-ahead run if it is in force
 * when that run is due. */
static Window day_ahead_effect(const Desk *desk, const Record *record, Window horizon)
{
    Window window = market_effect(desk, record);
    if (!record_has_trait(record->kind, TRAIT_WHOLE_DAY_AHEAD))
        return window;
    return window_holds(window,
                        order_publication(desk, MARKET_DAM, market_binding(MARKET_DAM, horizon.from).from))
               ? horizon
               : (Window){0};
}

Overrides desk_overrides(const Desk *desk, Arena *arena, Market market, Window horizon)
{
    Overrides overrides = {0};
    if (market != MARKET_DAM && desk->sheds.count)
        add_shed(desk, horizon, arena, &overrides);
    EACH (const Record, record, desk->records) {
        Window window =
            market == MARKET_DAM ? day_ahead_effect(desk, record, horizon) : market_effect(desk, record);
        /* Activated reserve outlasts its order until FMM can replace it, which takes less than two hours. */
        bool lingers = record_has_trait(record->kind, TRAIT_LINGERS);
        if (!windows_overlap(window, (Window){horizon.from - 2 * HOUR * lingers, horizon.to}) ||
            !record_binds_market(record, market) || !record_is_noticed(desk, record, market, horizon.from))
            continue;
        if (record->kind == RECORD_REMOVAL)
            add_removal(desk, record, horizon, arena, &overrides);
        else
            record_add_overrides(record, window, arena, &overrides);
        if (record->kind == RECORD_COMMS_OUTAGE)
            add_voice_bids(desk, record, arena, &overrides);
    }
    return overrides;
}
