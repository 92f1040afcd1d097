/* Finds the gravest notice in force, and checks that a notice may be issued, replaced or ended (7.7.1). */
#include "backend/operations/notice.h"

static const Record *highest_but(const Desk *desk, const Record *left_out, Instant now)
{
    const Record *highest = NULL;
    EACH (const Record, record, desk->records)
        if (record->kind == RECORD_NOTICE && record != left_out &&
            window_holds(record_effect(desk, record), now) &&
            (!highest || level_rank(record->notice.level) > level_rank(highest->notice.level)))
            highest = record;
    return highest;
}

const Record *notice_highest(const Desk *desk, Instant now)
{
    return highest_but(desk, NULL, now);
}

/* Refuses to lower the emergency while firm load is out. `successor` is the rank of the notice that replaces
 * notice `id` now, or 0 if none does. */
static bool check_lowering(const Desk *desk, int id, int successor, Instant now, Error *error)
{
    const Record *before = notice_highest(desk, now),
                 *after = highest_but(desk, desk_find(desk, RECORD_NOTICE, id), now);
    bool lowers = before && max_int(successor, after ? level_rank(after->notice.level) : 0) <
                                level_rank(before->notice.level);
    return !lowers || desk_shed_mw(desk) == 0 ||
           FAIL(error,
                "the emergency cannot be ended or lowered while %s MW of firm load is out (7.7.1); restore "
                "it first, with: curtail restore all",
                number_mw(desk_shed_mw(desk)).text);
}

bool notice_open(const Desk *desk, Record notice, Instant now, Change *change, Error *error)
{
    if (notice.notice.options && !level_is_emergency(notice.notice.level))
        return FAIL(error, "only a System Emergency carries options (7.7.1): eea1 or stage1 or higher, or "
                           "transmission-emergency");
    return desk_open(desk, notice, now, change, error) &&
           (!notice.replaces ||
            check_lowering(desk, notice.replaces,
                           notice.window.from <= now ? level_rank(notice.notice.level) : 0, now, error));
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
        if (record->kind == RECORD_NOTICE && notice_has_option(&record->notice, option) &&
            window_holds(record_effect(desk, record), now))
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
