/* Checks the terms of each emergency measure, and finds the measures that are in force. */
#include "backend/operations/measure.h"

#include "backend/market/timeline.h"
#include "backend/operations/notice.h"
#include "common/dollars.h"

const Record *measure_in_force(const Desk *desk, RecordKind kind, Instant time)
{
    const Record *found = NULL;
    EACH (const Record, record, desk->records)
        found = record->kind == kind && window_holds(record->window, time) ? record : found;
    return found;
}

const Record *measure_suspending(const Desk *desk, Market market, Instant time)
{
    EACH (const Record, record, desk->records)
        if (((record->kind == RECORD_SUSPENSION && record->suspension.market == market) ||
             (record->kind == RECORD_NOTICE && notice_has_option(&record->notice, OPTION_SUSPEND))) &&
            window_holds(record_effect(desk, record), time))
            return record;
    return NULL;
}

static bool check_export_cut(const Case *grid, const Record *cut, Error *error)
{
    bool has_exports = false;
    for (int r = 0; r < grid->resources.count; r++)
        has_exports |= grid->resources.items[r].type == RESOURCE_EXPORT &&
                       (cut->resource == ALL_RESOURCES || cut->resource == r);
    return has_exports || (cut->resource == ALL_RESOURCES
                               ? FAIL(error, "this case has no exports to curtail (40.6.11)")
                               : FAIL(error, "%s is not an export (40.6.11); name one, or none for all",
                                      grid->resources.items[cut->resource].name));
}

static bool check_assistance(const Case *grid, const Record *record, Error *error)
{
    const Resource *tie = &grid->resources.items[record->resource];
    if (!resource_is_neighbour(tie))
        return FAIL(error,
                    "assistance comes over an import that has no bids (11.5.8.1), and %s is none; for it, "
                    "use: ed issue",
                    tie->name);
    return (record->assistance.mw > 0 && record->assistance.mw <= tie->pmax) ||
           FAIL(error, "%s can send more than 0 and up to %s MW (11.5.8.1)", tie->name,
                number_mw(tie->pmax).text);
}

static bool check_appeal(const Case *grid, const Record *record, Instant now, Error *error)
{
    double load_mw = 0;
    for (int a = 0; a < grid->areas.count; a++)
        if (record->area == ALL_AREAS || record->area == a)
            load_mw += case_area_load(grid, a, BID_MARKET_RTM,
                                      market_interval(MARKET_RTD, later(now, record->window.from)));
    return (record->appeal.saved_mw > 0 && record->appeal.saved_mw <= load_mw) ||
           FAIL(error, "an appeal can save more than 0 and up to the load of %s MW (7.7.3)",
                number_mw(load_mw).text);
}

static bool check_suspension(const Case *grid, const Suspension *suspension, Error *error)
{
    const Tariff *tariff = &grid->tariff;
    bool has_price = !isnan(suspension->price);
    if (suspension->market == MARKET_DAM && has_price)
        return FAIL(error, "a day-ahead market that is suspended has no prices; leave out --price (31.6.3)");
    if (suspension->market == MARKET_DAM && !grid->uses.day_ahead)
        return FAIL(error, "this case has no day-ahead market (31.6.3)");
    return !has_price ||
           (suspension->price >= tariff->energy_bid_floor &&
            suspension->price <= tariff->hard_energy_bid_cap) ||
           FAIL(error, "an administrative price is from %s to %s (39.6.1)",
                dollars_of(number_mw(tariff->energy_bid_floor)).text,
                dollars_of(number_mw(tariff->hard_energy_bid_cap)).text);
}

static bool check_terms(const Desk *desk, const Record *measure, Instant now, Error *error)
{
    switch (measure->kind) {
    case RECORD_EXPORT_CUT:
        return check_export_cut(desk->grid, measure, error);
    case RECORD_ASSISTANCE:
        return check_assistance(desk->grid, measure, error);
    case RECORD_APPEAL:
        return check_appeal(desk->grid, measure, now, error);
    case RECORD_SUSPENSION:
        return check_suspension(desk->grid, &measure->suspension, error);
    default:
        return true;
    }
}

static bool covers(int one, int other)
{
    return one < 0 || other < 0 || one == other;
}

/* Exports are cut and neighbours are called on only to prevent or relieve an emergency, so a notice of EEA
 * Watch or higher must be in force. */
bool measure_open(const Desk *desk, Record measure, Instant now, Change *change, Error *error)
{
    Window ahead = {later(now, measure.window.from), measure.window.to};
    const Record *notice = notice_highest(desk, ahead.from);
    if (!desk_open(desk, measure, now, change, error) || !check_terms(desk, &measure, now, error))
        return false;
    if ((measure.kind == RECORD_EXPORT_CUT || measure.kind == RECORD_ASSISTANCE) &&
        !(notice && level_releases_rdrr(notice->notice.level)))
        return FAIL(error,
                    "this is a step for a System Emergency that is in force or near (%s); first issue a "
                    "notice of eea-watch or higher",
                    measure.kind == RECORD_EXPORT_CUT ? "40.6.11" : "11.5.8.1");
    EACH (const Record, other, desk->records)
        if (other->kind == measure.kind &&
            (measure.kind != RECORD_SUSPENSION || other->suspension.market == measure.suspension.market) &&
            covers(other->resource, measure.resource) && covers(other->area, measure.area) &&
            windows_overlap(other->window, ahead))
            return FAIL(error, "%s %d already holds then; first end that, with: measure end %d",
                        record_kinds[other->kind].meaning, other->id, other->id);
    return true;
}
