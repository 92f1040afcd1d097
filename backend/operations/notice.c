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

bool level_is_on_ladder(Level level)
{
    return level_releases_rdrr(level) && level != LEVEL_TRANSMISSION_EMERGENCY;
}

const char *level_request(Level level)
{
    static const char *const by_rank[] = {
        [1] = "The public is asked to use less power.",
        [2] = "Put off all routine maintenance.",
        [3] = "A shortfall is forecast. Bid all the energy that you can.",
        [4] = "Operating requirements are not met. Supply may be bought outside the market.",
        [5] = "Equipment is overloaded or lost. Follow each instruction at once.",
        [6] = "All resources are in use or committed. Bid all the energy that you can.",
        [7] = "Emergency energy and emergency demand response are being called.",
        [8] = "Reserve cannot be held. Utilities: STAND BY, and shed no load until it is ordered.",
        [9] = "Rotating outages are ordered. Utilities: SHED NOW the share that you are given.",
    };
    return by_rank[level_rank(level)];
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

/* `successor` is the rank of the notice that takes its place now, or 0. */
static bool check_lowering(const Desk *desk, int id, int successor, Instant now, Error *error)
{
    const Record *before = notice_highest(desk, now),
                 *after = highest_but(desk, desk_find(desk, RECORD_NOTICE, id), now);
    bool lowers =
        before && max_int(successor, after ? level_rank(after->level) : 0) < level_rank(before->level);
    return !lowers || desk_shed_mw(desk) == 0 ||
           FAIL(error,
                "the emergency cannot be ended or lowered while %s MW of firm load is out (7.7.1); restore "
                "it first, with: curtail restore all",
                number_mw(desk_shed_mw(desk)).text);
}

bool notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error)
{
    if (notice.options && !level_is_emergency(notice.level))
        return FAIL(error, "only a System Emergency carries options (7.7.1): eea1 or stage1 or higher, or "
                           "transmission-emergency");
    return desk_open(desk, notice, now, change, error) &&
           (!notice.replaces ||
            check_lowering(desk, notice.replaces, notice.window.from <= now ? level_rank(notice.level) : 0,
                           now, error));
}

bool notice_end(const Desk *desk, int id, Instant now, Change *change, Error *error)
{
    return desk_end(desk, RECORD_NOTICE, id, now, change, error) && check_lowering(desk, id, 0, now, error);
}

Record notice_successor(const Desk *desk, const Record *notice, Instant now)
{
    Record successor = *notice;
    successor.replaces = notice->id;
    successor.window = (Window){later(now, notice->window.from),
                                record_state(desk, notice, now) == STATE_HELD ? NEVER : notice->window.to};
    return successor;
}

bool notice_allows(const Desk *desk, NoticeOption option, Instant now)
{
    EACH (const Record, record, desk->records)
        if (record->options >> option & 1 && window_holds(record_effect(desk, record), now))
            return true;
    return false;
}

Names notice_recipients(const Case *grid, Arena *arena, int area)
{
    Names names = {0};
    for (int a = 0; a < grid->areas.count; a++)
        if (area == ALL_AREAS || a == area)
            names_add(&names, arena, grid->areas.items[a].sc);
    for (int r = 0; r < grid->resources.count; r++)
        if (area == ALL_AREAS || case_area_of(grid, r) == area)
            names_add(&names, arena, grid->resources.items[r].sc);
    return names;
}
