#include "backend/operations/outage.h"

const char *outage_subject(const Desk *desk, const Record *outage)
{
    return outage->kind == RECORD_OUTAGE ? desk->grid->resources.items[outage->resource].name
                                         : desk->grid->branches.items[outage->branch].name;
}

bool outage_name(const Desk *desk, const char *name, Record *outage, Error *error)
{
    const Case *grid = desk->grid;
    outage->resource = names_find(&grid->resource_names, name);
    outage->branch = names_find(&grid->branch_names, name);
    outage->kind = outage->resource >= 0 ? RECORD_OUTAGE : RECORD_BRANCH_OUTAGE;
    if (outage->resource >= 0 || outage->branch >= 0)
        return true;
    bool like_a_branch =
        !names_nearest(name, &grid->resource_names.list) && names_nearest(name, &grid->branch_names.list);
    names_unknown("resource or branch", name,
                  like_a_branch ? &grid->branch_names.list : &grid->resource_names.list, error);
    return false;
}

static const Record *find_open(const Desk *desk, const Record *outage, Instant now)
{
    EACH (const Record, other, desk->records)
        if (other->kind == outage->kind && outage_subject(desk, other) == outage_subject(desk, outage) &&
            record_is_open(desk, other, now))
            return other;
    return NULL;
}

bool outage_open(const Desk *desk, Record outage, Instant now, Change *change, Error *error)
{
    if (find_open(desk, &outage, now) ||
        (outage.kind == RECORD_BRANCH_OUTAGE && !desk->grid->branches.items[outage.branch].in_service))
        return FAIL(error, "%s is already out", outage_subject(desk, &outage));
    return desk_open(desk, outage, now, change, error);
}

bool outage_end(const Desk *desk, Record outage, Instant now, Change *change, Error *error)
{
    const Record *open = find_open(desk, &outage, now);
    return open ? desk_end(desk, open->kind, open->id, now, change, error)
                : FAIL(error, "%s has not tripped", outage_subject(desk, &outage));
}
