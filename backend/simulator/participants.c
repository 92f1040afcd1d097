/* The simulated scheduling coordinators. They acknowledge notices and read instructions back. They
 * sometimes mishear an instruction, and sometimes fail to start a unit. */
#include "backend/simulator/participants.h"

#include "backend/operations/instruction.h"
#include "backend/operations/measure.h"
#include "backend/operations/notice.h"
#include "backend/simulator/chance.h"
#include "common/words.h"

/* One minute in which the coordinators act. */
typedef struct {
    Engine *engine;
    CommandSender *send;
    Arena *arena;
    const Desk *desk;
    const Case *grid;
    Instant now;
} Turn;

static bool has_replied(const Turn *turn, int subject, Instant asked, double most_minutes)
{
    return turn->now >
           asked + (Instant)(most_minutes * MINUTE * chance_of(turn->grid, CHANCE_REPLY, subject, asked));
}

static void acknowledge(const Turn *turn, const Record *notice)
{
    Names recipients = notice_recipients(turn->grid, turn->arena, notice->area);
    const char *topic = arena_printf(turn->arena, "%d", notice->id);
    bool is_missing = false;
    EACH (const char *, sc, recipients.list)
        is_missing |= !annotations_find(turn->desk->annotations, ANNOTATION_NOTICE_ACK, topic, *sc);
    if (is_missing && has_replied(turn, -1, notice->issued, 4))
        turn->send(turn->engine, "coordinators", "notice ack %d all", notice->id);
}

/* Returns the MW that the coordinator mishears the instruction as, or NAN if it is heard right. */
static double misheard_mw(const Turn *turn, const Record *order)
{
    const Resource *unit = &turn->grid->resources.items[order->resource];
    double mw = instruction_bound(&order->instruction),
           wrong_mw = round(
               clamp(mw * (isinf(order->instruction.min_mw) ? 1.4 : 0.6), fmax(0, unit->pmin), unit->pmax));
    bool slips =
        !text_same(order->user, DRILL_USER) && order->instruction.move == MOVE_BOUND && mw > 0 &&
        chance_of(turn->grid, CHANCE_MISREAD, order->resource, order->id) < turn->grid->tariff.misread_share;
    return slips && fabs(wrong_mw - mw) >= 1 ? wrong_mw : NAN;
}

static const Record *stuck_by_mistake(const Turn *turn, int resource)
{
    EACH (const Record, record, turn->desk->records)
        if (record->kind == RECORD_STUCK && record->resource == resource &&
            window_holds(record->window, turn->now) &&
            text_same(record->user, turn->grid->resources.items[resource].sc))
            return record;
    return NULL;
}

static void answer(const Turn *turn, const Record *order, bool runs)
{
    const Resource *unit = &turn->grid->resources.items[order->resource];
    const ReadBack *last = &order->instruction.read_back;
    const Annotation *repeat = annotations_find(turn->desk->annotations, ANNOTATION_REPEAT,
                                                arena_printf(turn->arena, "%d", order->id), NULL);
    double wrong_mw = misheard_mw(turn, order);
    bool is_repeated = repeat && (!last->heard || repeat->time >= last->time);
    if (last->heard ? last->wrong && is_repeated && repeat->time < turn->now
                    : has_replied(turn, order->resource, order->issued, 2))
        turn->send(turn->engine, unit->sc, "readback %d %s", order->id,
                   order->instruction.move != MOVE_BOUND
                       ? moves[order->instruction.move].word
                       : number_plain(last->heard || isnan(wrong_mw) ? instruction_bound(&order->instruction)
                                                                     : wrong_mw,
                                      0, 1)
                             .text);
    else if (last->wrong && !isnan(wrong_mw) && runs &&
             turn->now >= later(last->time + (Instant)(turn->grid->tariff.misread_minutes * MINUTE),
                                order->window.from) &&
             !stuck_by_mistake(turn, order->resource))
        turn->send(turn->engine, unit->sc, "sim stick %s --mw %.0f", word_quoted(turn->arena, unit->name),
                   wrong_mw);
}

static bool is_still_misheard(const Turn *turn, int resource)
{
    EACH (const Record, record, turn->desk->records)
        if (record_is_instruction(record->kind) && record->resource == resource &&
            record->instruction.read_back.wrong && record_is_open(turn->desk, record, turn->now))
            return true;
    return false;
}

static void fail_starts(const Turn *turn, const Outcome *current)
{
    for (int r = 0; r < turn->grid->resources.count && current->start == turn->now; r++) {
        const Resource *unit = &turn->grid->resources.items[r];
        const char *name = word_quoted(turn->arena, unit->name);
        if (current->states[r].since != turn->now || current->states[r].status != UNIT_ON ||
            chance_of(turn->grid, CHANCE_START, r, turn->now / HOUR) >=
                turn->grid->tariff.start_failure_share)
            continue;
        int64_t before = engine_seq(turn->engine);
        turn->send(turn->engine, unit->sc, "sim trip %s --to +30m", name);
        if (engine_seq(turn->engine) != before)
            turn->send(
                turn->engine, unit->sc, "sim say %s %s", word_quoted(turn->arena, unit->sc),
                word_quoted(turn->arena,
                            arena_printf(turn->arena, "%s failed to start. We can try again in half an hour.",
                                         unit->name)));
    }
}

/* A command may reallocate the desk's records, so each record is copied before it is answered. */
bool participants_act(Engine *engine, CommandSender *send, Error *error)
{
    Arena scratch = {0};
    Turn turn = {engine, send, &scratch, engine_desk(engine), engine_grid(engine), engine_now(engine)};
    const Outcome *found = results_current(engine_results(engine, MARKET_RTD), turn.now, error);
    if (!found)
        return false;
    Outcome current = {found->start, .states = COPY(&scratch, found->states, turn.grid->resources.count)};
    bool comms_are_out = measure_in_force(turn.desk, RECORD_COMMS_OUTAGE, turn.now);
    fail_starts(&turn, &current);
    for (int i = 0; i < turn.desk->records.count; i++) {
        Record record = turn.desk->records.items[i];
        if (!record_is_open(turn.desk, &turn.desk->records.items[i], turn.now))
            continue;
        if (record.kind == RECORD_NOTICE && !comms_are_out)
            acknowledge(&turn, &record);
        else if (record_is_instruction(record.kind) && !record.instruction.read_back.confirmed)
            answer(&turn, &record, current.states[record.resource].status == UNIT_ON);
        else if (record.kind == RECORD_STUCK && stuck_by_mistake(&turn, record.resource) &&
                 !is_still_misheard(&turn, record.resource))
            send(engine, record.user, "sim return %s",
                 word_quoted(&scratch, turn.grid->resources.items[record.resource].name));
    }
    arena_free(&scratch);
    return true;
}
