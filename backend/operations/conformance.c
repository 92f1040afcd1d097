/* Checks the read-back of an instruction, and judges whether the unit is following the instruction
 * (34.13). */
#include "backend/operations/conformance.h"

#include <string.h>

#include "backend/market/timeline.h"
#include "backend/operations/instruction.h"

const Choice read_back_stages[] = {
    [READ_BACK_AWAITED] = {"issued"},      [READ_BACK_OVERDUE] = {"no-read-back"},
    [READ_BACK_WRONG] = {"misread"},       [READ_BACK_RIGHT] = {"read-back"},
    [READ_BACK_CONFIRMED] = {"confirmed"}, {0},
};

const Choice conformances[] = {
    [CONFORMANCE_WAITING] = {"waiting"},        [CONFORMANCE_MOVING] = {"moving"},
    [CONFORMANCE_FOLLOWING] = {"following"},    [CONFORMANCE_EXCUSED] = {"excused"},
    [CONFORMANCE_FAILING] = {"non-conforming"}, {0},
};

ReadBackStage read_back_stage(const Tariff *tariff, const Record *order, Instant now)
{
    const ReadBack *last = &order->instruction.read_back;
    if (last->heard)
        return last->confirmed ? READ_BACK_CONFIRMED : last->wrong ? READ_BACK_WRONG : READ_BACK_RIGHT;
    return now >= order->issued + (Instant)(tariff->read_back_minutes * MINUTE) ? READ_BACK_OVERDUE
                                                                                : READ_BACK_AWAITED;
}

/* Sets `same` to whether the order that was heard matches the instruction. A figure alone matches if it is
 * the instruction's bound, to the nearest tenth of a MW. */
static bool compare_order(Arena *arena, const Record *order, const char *heard, bool *same, Error *error)
{
    static const Choice words[] = {{"min"}, {"max"}, {"fixed"}, {0}};
    char *figure = arena_text(arena, heard), *word = strchr(figure, ' ') ? strsep(&figure, " ") : NULL;
    int move = choice_find(moves, heard), bound = word ? choice_find(words, word) : -1;
    double mw = 0;
    if (move > MOVE_BOUND) {
        *same = move == (int)order->instruction.move;
        return true;
    }
    if ((word && bound < 0) || !number_parse_typed(text_trim(figure), &mw))
        return FAIL(error,
                    "'%s' is not an order; write one such as 150, min 150, max 80, start-up or shut-down",
                    error_excerpt(heard).text);
    int own = order->instruction.min_mw == order->instruction.max_mw ? 2 : isinf(order->instruction.min_mw);
    *same = fabs(mw - instruction_bound(&order->instruction)) <= 0.05 && (bound < 0 || bound == own);
    return true;
}

static bool check_awaited(const Desk *desk, const Record *order, Instant now, Change *change, Error *error)
{
    return desk_end(desk, order->kind, order->id, now, change, error) &&
           (!order->instruction.read_back.confirmed ||
            FAIL(error, "instruction %d was confirmed at %s", order->id,
                 time_brief(order->instruction.read_back.confirmed, now).text));
}

bool read_back_take(const Desk *desk, Arena *arena, const Record *order, Heard heard, Instant now,
                    Change *change, Error *error)
{
    bool same = false;
    if (!check_awaited(desk, order, now, change, error) ||
        !compare_order(arena, order, heard.order, &same, error))
        return false;
    bool same_end = heard.to / MINUTE == order->window.to / MINUTE;
    const char *text =
        arena_printf(arena, "%s %s%s%s", desk->grid->resources.items[heard.resource].name, heard.order,
                     same_end ? "" : " until ", same_end ? "" : time_brief(heard.to, now).text);
    change->kind = CHANGE_READ_BACK;
    change->read_back = (ReadBack){text, !same || !same_end || heard.resource != order->resource, now};
    return true;
}

bool read_back_confirm(const Desk *desk, const Record *order, Instant now, Change *change, Error *error)
{
    if (!check_awaited(desk, order, now, change, error))
        return false;
    if (!order->instruction.read_back.heard || order->instruction.read_back.wrong)
        return FAIL(
            error, "instruction %d has %s (34.13); %srecord what is repeated with: instruction readback %d",
            order->id, order->instruction.read_back.heard ? "been read back wrong" : "not been read back",
            order->instruction.read_back.heard ? "give it again, and " : "", order->id);
    change->kind = CHANGE_CONFIRM;
    change->read_back = order->instruction.read_back;
    change->read_back.confirmed = now;
    return true;
}

double conformance_band_mw(const Tariff *tariff, const Resource *resource)
{
    return fmax(tariff->tolerance_mw, tariff->tolerance_share * fabs(resource->pmax));
}

static double distance_mw(const Record *order, double mw)
{
    return fabs(mw - clamp(mw, order->instruction.min_mw, order->instruction.max_mw));
}

/* 34.13.2: a unit is excused if an outage or a derate explains its deviation, and was reported soon enough
 * after the trouble began. */
static bool is_excused(const Desk *desk, const Record *order, Instant now)
{
    Instant onset = NEVER, reported = NEVER;
    EACH (const Record, record, desk->records) {
        bool is_event = record->kind == RECORD_STUCK ||
                        (record->kind == RECORD_OUTAGE && record->outage.cause == CAUSE_TRIP);
        bool accounts =
            record->kind == RECORD_OUTAGE ||
            (record->kind == RECORD_DERATE && (record->derate.max_mw < order->instruction.min_mw ||
                                               record->derate.min_mw > order->instruction.max_mw));
        if ((!is_event && !accounts) || record->resource != order->resource ||
            !window_holds(record->window, now))
            continue;
        const Record *trip =
            record->replaces ? desk_find_numbered(desk, record->kind, record->replaces) : NULL;
        onset = earlier(onset, (trip ? trip : record)->window.from);
        reported = is_event ? reported : earlier(reported, record->issued);
    }
    return reported != NEVER &&
           reported - onset <= (Instant)(desk->grid->tariff.outage_notice_minutes * MINUTE);
}

/* A unit is on its way if RTD has not yet seen the instruction, if the unit is within its start time or
 * minimum run time, or if RTD moves it nearer to the bound. */
static bool is_on_its_way(const Desk *desk, const Record *order, Observation seen)
{
    int r = order->resource;
    const Resource *resource = &desk->grid->resources.items[r];
    if (market_publication(&desk->grid->tariff, MARKET_RTD, seen.latest->items[0].start) <= order->issued ||
        seen.now < instruction_ready_at(resource, &seen.current->states[r], &order->instruction,
                                        order->instruction.called))
        return true;
    EACH (const Outcome, ahead, *seen.latest) {
        if (ahead->start < order->window.to &&
            distance_mw(order, ahead->mw[r]) < distance_mw(order, seen.output_mw) - 1e-3)
            return true;
        /* A running unit must come nearer at its next dispatch. Later advisory intervals are not reliable
         * enough to count. */
        if (ahead->start > seen.current->start && seen.current->states[r].status == UNIT_ON &&
            order->instruction.max_mw != 0)
            break;
    }
    return false;
}

Conformance conformance_of(const Desk *desk, const Record *order, Observation seen)
{
    double band_mw = conformance_band_mw(&desk->grid->tariff, &desk->grid->resources.items[order->resource]);
    bool is_off = order->instruction.min_mw > 0 && seen.output_mw <= 0;
    if (seen.now < order->window.from)
        return CONFORMANCE_WAITING;
    if (distance_mw(order, seen.output_mw) <= band_mw && !is_off)
        return CONFORMANCE_FOLLOWING;
    if (is_excused(desk, order, seen.now))
        return CONFORMANCE_EXCUSED;
    double target_mw = seen.current->mw[order->resource];
    bool as_dispatched = seen.output_mw >= fmin(seen.from_mw, target_mw) - band_mw &&
                         seen.output_mw <= fmax(seen.from_mw, target_mw) + band_mw;
    return as_dispatched && is_on_its_way(desk, order, seen) ? CONFORMANCE_MOVING : CONFORMANCE_FAILING;
}
