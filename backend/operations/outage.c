/* Checks outages, derates and stuck units against the equipment's range and its other records (9.3.3). */
#include "backend/operations/outage.h"

const char *outage_subject(const Desk *desk, const Record *outage)
{
    return outage->kind == RECORD_BRANCH_OUTAGE ? desk->grid->branches.items[outage->outage.branch].name
                                                : desk->grid->resources.items[outage->resource].name;
}

bool outage_name(const Desk *desk, const char *name, Record *outage, Error *error)
{
    const Case *grid = desk->grid;
    int resource = names_find(&grid->resource_names, name), branch = names_find(&grid->branch_names, name);
    if (resource >= 0 || branch >= 0) {
        *outage = record_recast(outage, resource >= 0 ? RECORD_OUTAGE : RECORD_BRANCH_OUTAGE);
        outage->resource = resource >= 0 ? resource : ALL_RESOURCES;
        outage->outage.branch = branch;
        return true;
    }
    bool like_a_branch =
        !names_nearest(name, &grid->resource_names.list) && names_nearest(name, &grid->branch_names.list);
    names_unknown("resource or branch", name,
                  like_a_branch ? &grid->branch_names.list : &grid->resource_names.list, error);
    return false;
}

static bool is_about(const Desk *desk, const Record *other, const Record *outage)
{
    return (record_is_outage(other->kind) || other->kind == RECORD_STUCK) &&
           outage_subject(desk, other) == outage_subject(desk, outage);
}

/* An outage that is reported for tripped equipment replaces the record of the trip. */
bool outage_open(const Desk *desk, Record outage, Instant now, Change *change, Error *error)
{
    Window ahead = {later(now, outage.window.from), outage.window.to};
    if (outage.kind == RECORD_BRANCH_OUTAGE && !desk->grid->branches.items[outage.outage.branch].in_service)
        return FAIL(error, "%s is already out", outage_subject(desk, &outage));
    EACH (const Record, other, desk->records) {
        if (other->kind != outage.kind || !is_about(desk, other, &outage) ||
            !window_holds(other->window, ahead.from))
            continue;
        if (other->outage.cause != CAUSE_TRIP || outage.outage.cause == CAUSE_TRIP || ahead.from > now)
            return FAIL(error, "%s is already out, by outage %d", outage_subject(desk, &outage), other->id);
        outage.replaces = other->id;
    }
    return desk_open(desk, outage, now, change, error);
}

static bool check_minimum(const Resource *resource, const Derate *derate, Error *error)
{
    if (resource->pmin < 0 || resource->type == RESOURCE_RDRR || resource_is_intertie(resource))
        return FAIL(
            error, "only a generating unit has a minimum load to re-rate (9.3.3); to bound %s, use: ed issue",
            resource->name);
    if (derate->min_mw <= resource->pmin)
        return FAIL(error, "a minimum can only be raised, and %s's is %s MW (9.3.3)", resource->name,
                    number_mw(resource->pmin).text);
    if (derate->min_mw > fmin(resource->pmax, derate->max_mw))
        return FAIL(error, "the minimum cannot be above the maximum of %s MW (9.3.3)",
                    number_mw(fmin(resource->pmax, derate->max_mw)).text);
    bool may_raise = derate->cause == CAUSE_AMBIENT || derate->cause == CAUSE_MECHANICAL ||
                     derate->cause == CAUSE_ENVIRONMENTAL;
    return may_raise || FAIL(error,
                             "a minimum is raised only for the causes ambient, "
                             "mechanical and environmental (9.3.3), not for %s",
                             outage_causes[derate->cause].word);
}

static bool check_other_derates(const Desk *desk, const Record *record, Instant now, Error *error)
{
    Window ahead = {later(now, record->window.from), record->window.to};
    EACH (const Record, other, desk->records) {
        if (other->kind != RECORD_DERATE || other->resource != record->resource ||
            !windows_overlap(other->window, ahead))
            continue;
        double least_mw = fmax(other->derate.min_mw, record->derate.min_mw),
               most_mw = fmin(other->derate.max_mw, record->derate.max_mw);
        if (most_mw > 0 && least_mw > most_mw)
            return FAIL(error,
                        "with derate %d, the minimum of %s MW would be above the maximum of %s (9.3.3); "
                        "first end that, with: outage end %d",
                        other->id, number_mw(least_mw).text, number_mw(most_mw).text, other->id);
    }
    return true;
}

bool outage_derate(const Desk *desk, Record record, Instant now, Change *change, Error *error)
{
    const Resource *resource = &desk->grid->resources.items[record.resource];
    Derate derate = record.derate;
    double mw = derate.max_mw;
    if (isinf(derate.min_mw) && isinf(mw) && derate.ramp_mw_per_min == 0)
        return FAIL_AS(error, ERROR_USAGE, "give --max, --min, or a --ramp above 0");
    if (isfinite(mw) && mw >= resource->pmax)
        return FAIL(error, "a derate must be below %s's pmax of %s MW (9.3.3)", resource->name,
                    number_mw(resource->pmax).text);
    if (mw < 0 || (mw > 0 && mw < resource->pmin))
        return FAIL(error, "%s cannot run below %s MW (9.3.3); give at least that, or 0", resource->name,
                    number_mw(fmax(0, resource->pmin)).text);
    if (derate.ramp_mw_per_min < 0 || derate.ramp_mw_per_min >= resource->ramp_mw_per_min)
        return FAIL(error, "a derated ramp must be above 0%s%s (30.7.7)",
                    isinf(resource->ramp_mw_per_min) ? "" : " and below ",
                    isinf(resource->ramp_mw_per_min) ? "" : number_mw(resource->ramp_mw_per_min).text);
    return (isinf(derate.min_mw) || check_minimum(resource, &derate, error)) &&
           desk_open(desk, record, now, change, error) && check_other_derates(desk, &record, now, error);
}

bool outage_stick(const Desk *desk, Record stuck, Instant now, Change *change, Error *error)
{
    const Resource *resource = &desk->grid->resources.items[stuck.resource];
    if (stuck.stuck.output_mw != 0 &&
        (stuck.stuck.output_mw < resource->pmin || stuck.stuck.output_mw > resource->pmax))
        return FAIL(error, "%s runs from %s to %s MW", resource->name, number_mw(resource->pmin).text,
                    number_mw(resource->pmax).text);
    EACH (const Record, other, desk->records)
        if (is_about(desk, other, &stuck) && window_holds(other->window, now))
            return FAIL(error, "%s is already %s", resource->name,
                        other->kind == RECORD_STUCK ? "stuck" : "out");
    return desk_open(desk, stuck, now, change, error);
}

bool outage_end(const Desk *desk, Record outage, Instant now, Change *change, Error *error)
{
    const Record *open = NULL;
    EACH (const Record, other, desk->records)
        if (is_about(desk, other, &outage) && window_holds(other->window, now) &&
            (!open || other->kind == RECORD_STUCK || other->outage.cause == CAUSE_TRIP))
            open = other;
    return open ? desk_end(desk, open->kind, open->id, now, change, error)
                : FAIL(error, "%s has not tripped", outage_subject(desk, &outage));
}

double outage_report_minutes(const Tariff *tariff, const Record *outage)
{
    return outage->kind == RECORD_OUTAGE ? tariff->unit_outage_report_minutes
                                         : tariff->branch_outage_report_minutes;
}

const Record *outage_reported_late(const Desk *desk, const Record *outage, Instant now)
{
    const Record *trip = outage->replaces ? desk_find_numbered(desk, RECORD_OUTAGE, outage->replaces) : NULL;
    Instant allowed = (Instant)(outage_report_minutes(&desk->grid->tariff, outage) * MINUTE);
    return trip && now > trip->window.from + allowed ? trip : NULL;
}
