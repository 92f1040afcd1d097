/* steps */
#include "backend/engine/solved_intervals.h"
#include "backend/handlers/emergency/emergency.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/notice.h"
#include "common/words.h"

const Remedy *call_remedies(const Call *call)
{
    SolvedInterval solved;
    return engine_solved_interval_now(call->engine, call->arena,
                                      engine_published(call->engine, MARKET_RTD).to - 1, &solved, call->error)
               ? remedies_left(&solved, call->desk)
               : NULL;
}

typedef struct {
    const Call *call;
    Assessment assessment;
    int rank;           /* of the notice in force, or 0 */
    const char *window; /* the options that a step's command ends with */
} Advice;

/* What it takes to have a step. Either may be NULL. */
typedef struct {
    const char *state, *command;
} Way;

static const char *whole(const Advice *advice, double mw)
{
    return arena_text(advice->call->arena, number_plain(floor(mw * 10) / 10, 0, 1).text);
}

/* The level that the figures support is offered, if it is higher than the one that is needed. */
static Way after_notice(const Advice *advice, Level needed, const char *options)
{
    const Record *notice = notice_highest(advice->call->desk, advice->call->now);
    Level level = needed, supported = (Level)max_int(0, advice->assessment.level);
    if (notice && level_rank(notice->notice.level) >= level_rank(needed))
        level = notice->notice.level;
    else if (level_is_on_ladder(supported) && level_rank(supported) > level_rank(needed))
        level = supported;
    return (Way){*options ? "needs-option" : "needs-notice",
                 assessment_notice_command(advice->call->arena, &advice->assessment, advice->call->desk,
                                           level, options)};
}

static Way way_to(const Advice *advice, RemedyKind kind, const Remedy *remedy)
{
    const Call *call = advice->call;
    Arena *arena = call->arena;
    const char *name =
        remedy->best < 0 ? "" : word_quoted(arena, call->grid->resources.items[remedy->best].name);
    bool is_foreseen = advice->rank >= level_rank(LEVEL_EEA_WATCH);
    double unmet_mw = engine_results(call->engine, MARKET_RTD)->latest->items[0].shortage_mw;
    switch (kind) {
    case REMEDY_BIDS:
        return unmet_mw < 1 ? (Way){"in-market"}
                            : (Way){"ready", arena_printf(arena, "rtd manual %s",
                                                          whole(advice, fmin(unmet_mw, remedy->mw)))};
    case REMEDY_UNCOMMITTED:
        return (Way){"ready", arena_printf(arena, "ed issue %s --min %s --type system-emergency%s", name,
                                           whole(advice, remedy->best_to_mw), advice->window)};
    case REMEDY_RMR:
        return (Way){"ready", arena_printf(arena, "rmr dispatch %s %s%s", name,
                                           whole(advice, remedy->best_to_mw), advice->window)};
    case REMEDY_CONTINGENCY_RESERVE:
        return (Way){advice->rank >= level_rank(LEVEL_TRANSMISSION_EMERGENCY) ? "in-market" : "ready",
                     "rtd contingency"};
    case REMEDY_RDRR:
        return is_foreseen ? (Way){"in-market"} : after_notice(advice, LEVEL_EEA_WATCH, "");
    case REMEDY_CURTAILABLE:
        return notice_allows(call->desk, OPTION_CURTAILABLE, call->now)
                   ? (Way){"in-market"}
                   : after_notice(advice, LEVEL_EEA1, " --curtailable-demand");
    case REMEDY_APPEAL:
        return (Way){"ready", arena_printf(arena, "appeal %s%s", whole(advice, remedy->mw), advice->window)};
    default:
        if (!is_foreseen)
            return after_notice(advice, LEVEL_EEA_WATCH, "");
        return (Way){"ready", kind == REMEDY_EXPORTS
                                  ? arena_printf(arena, "export curtail%s", advice->window)
                                  : arena_printf(arena, "assist %s %s%s", name,
                                                 whole(advice, remedy->best_to_mw), advice->window)};
    }
}

static const char *detail_of(const Call *call, RemedyKind kind, const Remedy *remedy)
{
    if (remedy->best < 0)
        return kind == REMEDY_APPEAL && remedy->mw > 0 ? "expected, not certain" : NULL;
    const char *name = call->grid->resources.items[remedy->best].name;
    return remedy->count == 1 ? name
                              : arena_printf(call->arena, "%s %s, and %d more", name,
                                             number_grouped(remedy->best_mw, 0).text, remedy->count - 1);
}

/* An order acts at once, so only what is unmet in the next half hour is offered. */
static void add_firm_load(const Advice *advice, double total_mw)
{
    const Call *call = advice->call;
    double room_mw = 0, gap_mw = ceil(advice->assessment.gap_mw);
    for (int a = 0; a < call->grid->areas.count; a++)
        room_mw += (double)curtailment_room(call->desk, a, call->now) / 10;
    Way way = {"not-needed"};
    if (gap_mw > 0 && advice->rank < level_rank(LEVEL_EEA3_ORDERED))
        way = after_notice(advice, LEVEL_EEA3_ORDERED, "");
    else if (gap_mw > 0)
        way = (Way){
            "ready",
            arena_printf(call->arena, "curtail order %s --reason %s", whole(advice, fmin(gap_mw, room_mw)),
                         word_quoted(call->arena, assessment_reason(call->arena, &advice->assessment)))};
    TABLE_ADD(call->table, cell_number(REMEDY_COUNT + 1), cell_text("firm-load"),
              cell_number(published(room_mw)), cell_number(published(total_mw + room_mw)),
              cell_text(way.state),
              cell_text(gap_mw > 0 ? arena_printf(call->arena, "%s MW unmet within 30 minutes",
                                                  number_mw(gap_mw).text)
                                   : NULL),
              cell_text(way.command));
}

bool handle_steps(Call *call)
{
    static const Column columns[] = {{"rank", COLUMN_INTEGER},
                                     {"step"},
                                     {"mw", COLUMN_MW},
                                     {"total_mw", COLUMN_MW},
                                     {"state"},
                                     {"detail"},
                                     {"command"}};
    const Record *notice = notice_highest(call->desk, call->now);
    Advice advice = {call, .rank = notice ? level_rank(notice->notice.level) : 0};
    const Remedy *remedies = engine_assess(call->engine, call->arena, &advice.assessment, call->error)
                                 ? call_remedies(call)
                                 : NULL;
    double total_mw = 0;
    if (!remedies)
        return false;
    advice.window =
        arena_printf(call->arena, " --reason %s --to %s",
                     word_quoted(call->arena, assessment_reason(call->arena, &advice.assessment)),
                     word_quoted(call->arena, time_brief(advice.assessment.until, call->now).text));
    TABLE_START(call->table, columns);
    for (RemedyKind kind = 0; kind < REMEDY_COUNT; kind++) {
        Way way = remedies[kind].mw > 0 ? way_to(&advice, kind, &remedies[kind]) : (Way){"none-left"};
        TABLE_ADD(call->table, cell_number(kind + 1), cell_text(remedy_kinds[kind].word),
                  cell_number(published(remedies[kind].mw)),
                  cell_number(published(total_mw += remedies[kind].mw)), cell_text(way.state),
                  cell_text(detail_of(call, kind, &remedies[kind])), cell_text(way.command));
    }
    add_firm_load(&advice, total_mw);
    notes_add(call->notes, "%s", assessment_summary(call->arena, &advice.assessment, call->desk));
    return true;
}
