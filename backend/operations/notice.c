#include "backend/operations/notice.h"

int level_rank(Level level)
{
    static const int ranks[] = {
        [LEVEL_FLEX_ALERT] = 1,   [LEVEL_RMO] = 2,     [LEVEL_EEA_WATCH] = 3,
        [LEVEL_ALERT] = 3,        [LEVEL_WARNING] = 4, [LEVEL_TRANSMISSION_EMERGENCY] = 5,
        [LEVEL_EEA1] = 6,         [LEVEL_STAGE1] = 6,  [LEVEL_EEA2] = 7,
        [LEVEL_STAGE2] = 7,       [LEVEL_EEA3] = 8,    [LEVEL_STAGE3] = 8,
        [LEVEL_EEA3_ORDERED] = 9,
    };
    return ranks[level];
}

bool level_is_emergency(Level level)
{
    return level_rank(level) >= level_rank(LEVEL_TRANSMISSION_EMERGENCY);
}

bool level_releases_rdrr(Level level)
{
    return level_rank(level) >= level_rank(LEVEL_EEA_WATCH);
}

bool notice_is_held(const Desk *desk, const Record *notice)
{
    return level_is_emergency(notice->level) && !notice->ended && notice->window.to > desk->shed_since;
}

static const Record *highest_but(const Desk *desk, const Record *left_out, Instant now)
{
    const Record *highest = NULL;
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_NOTICE && record != left_out &&
            window_holds(record_effect(desk, record), now) &&
            (!highest || level_rank(record->level) > level_rank(highest->level)))
            highest = record;
    return highest;
}

const Record *notice_highest(const Desk *desk, Instant now)
{
    return highest_but(desk, NULL, now);
}

bool notice_end(const Desk *desk, int id, Instant now, Change *change, Error *error)
{
    if (!desk_end(desk, RECORD_NOTICE, id, now, change, error))
        return false;
    const Record *before = notice_highest(desk, now),
                 *after = highest_but(desk, desk_find(desk, RECORD_NOTICE, id), now);
    bool lowers = before && (!after || level_rank(after->level) < level_rank(before->level));
    if (lowers && desk_shed_mw(desk) > 0)
        return FAIL(error,
                    "the emergency cannot be ended or lowered while %s MW of firm load is out (7.7.1); "
                    "restore it first, with: curtail restore all",
                    number_mw(desk_shed_mw(desk)).text);
    return true;
}
