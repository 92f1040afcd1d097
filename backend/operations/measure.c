#include "backend/operations/measure.h"

#include "backend/market/timeline.h"
#include "backend/operations/notice.h"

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
        if (((record->kind == RECORD_SUSPENSION && record->type == (int)market) ||
             record->options & 1 << OPTION_SUSPEND) &&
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

static bool check_assistance(const Case *grid, const Record *assistance, Error *error)
{
    const Resource *tie = &grid->resources.items[assistance->resource];
    if (!resource_is_neighbour(tie))
        return FAIL(error,
                    "assistance comes over an import that has no bids (11.5.8.1), and %s is none; for it, "
                    "use: ed issue",
                    tie->name);
    return (assistance->mw > 0 && assistance->mw <= tie->pmax) ||
           FAIL(error, "%s can send more than 0 and up to %s MW (11.5.8.1)", tie->name,
                number_mw(tie->pmax).text);
}

static bool check_appeal(const Case *grid, const Record *appeal, Instant now, Error *error)
{
    double load_mw = 0;
    for (int a = 0; a < grid->areas.count; a++)
        if (appeal->area == ALL_AREAS || appeal->area == a)
            load_mw += case_area_load(grid, a, BID_MARKET_RTM,
                                      market_interval(MARKET_RTD, later(now, appeal->window.from)));
    return (appeal->mw > 0 && appeal->mw <= load_mw) ||
           FAIL(error, "an appeal can save more than 0 and up to the load of %s MW (7.7.3)",
                number_mw(load_mw).text);
}

static bool check_terms(const Desk *desk, const Record *measure, Instant now, Error *error)
{
    const Tariff *tariff = &desk->grid->tariff;
    switch (measure->kind) {
    case RECORD_EXPORT_CUT:
        return check_export_cut(desk->grid, measure, error);
    case RECORD_ASSISTANCE:
        return check_assistance(desk->grid, measure, error);
    case RECORD_APPEAL:
        return check_appeal(desk->grid, measure, now, error);
    case RECORD_SUSPENSION:
        if (measure->type == MARKET_DAM && (!desk->grid->uses.day_ahead || measure->negotiated))
            return FAIL(error, "%s (31.6.3)",
                        measure->negotiated
                            ? "a day-ahead market that is suspended has no prices; leave out --price"
                            : "this case has no day-ahead market");
        return !measure->negotiated ||
               (measure->price >= tariff->energy_bid_floor &&
                measure->price <= tariff->hard_energy_bid_cap) ||
               FAIL(error, "an administrative price is from $%s to $%s (39.6.1)",
                    number_mw(tariff->energy_bid_floor).text, number_mw(tariff->hard_energy_bid_cap).text);
    default:
        return true;
    }
}

static bool covers(int one, int other)
{
    return one < 0 || other < 0 || one == other;
}

/* Exports and neighbours are called on only to prevent or relieve an emergency, so one must at least be
 * foreseen. */
bool measure_open(const Desk *desk, Record measure, Instant now, Change *change, Error *error)
{
    Window ahead = {later(now, measure.window.from), measure.window.to};
    const Record *notice = notice_highest(desk, ahead.from);
    if (!desk_open(desk, measure, now, change, error) || !check_terms(desk, &measure, now, error))
        return false;
    if ((measure.kind == RECORD_EXPORT_CUT || measure.kind == RECORD_ASSISTANCE) &&
        !(notice && level_releases_rdrr(notice->level)))
        return FAIL(error,
                    "this is a step for a System Emergency that is in force or near (%s); first issue a "
                    "notice of eea-watch or higher",
                    measure.kind == RECORD_EXPORT_CUT ? "40.6.11" : "11.5.8.1");
    EACH (const Record, other, desk->records)
        if (other->kind == measure.kind && other->type == measure.type &&
            covers(other->resource, measure.resource) && covers(other->area, measure.area) &&
            windows_overlap(other->window, ahead))
            return FAIL(error, "%s %d already holds then; first end that, with: measure end %d",
                        record_kinds[other->kind].meaning, other->id, other->id);
    return true;
}
