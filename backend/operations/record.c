/* What can be done with a record of any kind, by reading its row in record_kinds. */
#include "backend/operations/record.h"

#include <math.h>
#include <string.h>

const Choice moves[] = {
    [MOVE_BOUND] = {"bound"}, [MOVE_START] = {"start-up"}, [MOVE_STOP] = {"shut-down"}, {0}};

Record record_new(RecordKind kind, Window window, const char *reason)
{
    Record record;
    memset(&record, 0, sizeof record); /* An initializer need not clear more than the union's first member. */
    record.kind = kind;
    record.window = window;
    record.reason = reason;
    record.resource = ALL_RESOURCES;
    record.area = ALL_AREAS;
    EACH_MEMBER (member, kind)
        if (member->type == MEMBER_NUMBER || member->type == MEMBER_MW || member->type == MEMBER_MINUTES)
            RECORD_FIELD(&record, member, double) = member->fallback;
        else if (member->type == MEMBER_CHOICE || member->type == MEMBER_OPTIONAL_CHOICE)
            RECORD_FIELD(&record, member, int) = (int)member->fallback;
    return record;
}

Record record_recast(const Record *record, RecordKind kind)
{
    Record recast = record_new(kind, record->window, record->reason);
    recast.user = record->user;
    recast.resource = record->resource;
    recast.area = record->area;
    return recast;
}

void record_own_texts(Record *record, Arena *arena)
{
    record->reason = arena_text(arena, record->reason);
    EACH_MEMBER (member, record->kind)
        if (member->type == MEMBER_TEXT && RECORD_FIELD(record, member, const char *))
            RECORD_FIELD(record, member, const char *) =
                arena_text(arena, RECORD_FIELD(record, member, const char *));
}

double record_mw(const Record *record)
{
    EACH_MEMBER (member, record->kind)
        if (member->type == MEMBER_MW && RECORD_FIELD(record, member, const double) != member->fallback)
            return RECORD_FIELD(record, member, const double);
    return NAN;
}

void record_add_overrides(const Record *record, Window window, Arena *arena, Overrides *overrides)
{
    const RecordKindInfo *kind = &record_kinds[record->kind];
    Override base = {kind->override, window,   record->resource,        record->area,
                     -INFINITY,      INFINITY, .issued = record->issued};
    if (kind->add_overrides)
        kind->add_overrides(record, base, arena, overrides);
}

Record record_ended(const Record *record, Instant now)
{
    Record ended = *record;
    ended.ended = true;
    ended.ended_at = now;
    ended.window.to = later(record->window.from, now);
    ended.cancelled = now < record->window.from;
    return ended;
}
