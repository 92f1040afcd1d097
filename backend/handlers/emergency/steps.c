/* Lists the steps that remain before firm load is shed (7.6.1), each with its MW and the command that takes
 * it. */
#include "backend/handlers/emergency/steps.h"

#include "backend/analysis/remedies.h"
#include "backend/engine/outlook.h"
#include "backend/engine/solved_intervals.h"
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
} StepContext;

/* The state of a step, and the command that takes the step or first makes it available. The command may be
 * NULL. */
typedef struct {
    const char *state, *command;
} StepAction;

static const char *mw_text(const StepContext *context, double mw)
{
    return arena_text(context->call->arena, number_plain(floor(mw * 10) / 10, 0, 1).text);
}

/* Returns the notice that a step needs first. If the outlook supports a higher level than the step needs,
 * that level is offered. */
static StepAction notice_action(const StepContext *context, Level needed, const char *options)
{
    const Record *notice = notice_highest(context->call->desk, context->call->now);
    Level level = needed, supported = (Level)max_int(0, context->assessment.level);
    if (notice && level_rank(notice->notice.level) >= level_rank(needed))
        level = notice->notice.level;
    else if (level_is_on_ladder(supported) && level_rank(supported) > level_rank(needed))
        level = supported;
    return (StepAction){*options ? "needs-option" : "needs-notice",
                        assessment_notice_command(context->call->arena, &context->assessment,
                                                  context->call->desk, level, options)};
}

static StepAction action_for(const StepContext *context, RemedyKind kind, const Remedy *remedy)
{
    const Call *call = context->call;
    Arena *arena = call->arena;
    const char *name =
        remedy->best < 0 ? "" : word_quoted(arena, call->grid->resources.items[remedy->best].name);
    bool is_foreseen = context->rank >= level_rank(LEVEL_EEA_WATCH);
    double unmet_mw = engine_results(call->engine, MARKET_RTD)->latest->items[0].shortage_mw;
    switch (kind) {
    case REMEDY_BIDS:
        return unmet_mw < 1
                   ? (StepAction){"in-market"}
                   : (StepAction){"ready", arena_printf(arena, "rtd manual %s",
                                                        mw_text(context, fmin(unmet_mw, remedy->mw)))};
    case REMEDY_UNCOMMITTED:
        return (StepAction){"ready",
                            arena_printf(arena, "ed issue %s --min %s --type system-emergency%s", name,
                                         mw_text(context, remedy->best_to_mw), context->window)};
    case REMEDY_RMR:
        return (StepAction){"ready", arena_printf(arena, "rmr dispatch %s %s%s", name,
                                                  mw_text(context, remedy->best_to_mw), context->window)};
    case REMEDY_CONTINGENCY_RESERVE:
        return (StepAction){context->rank >= level_rank(LEVEL_TRANSMISSION_EMERGENCY) ? "in-market" : "ready",
                            "rtd contingency"};
    case REMEDY_RDRR:
        return is_foreseen ? (StepAction){"in-market"} : notice_action(context, LEVEL_EEA_WATCH, "");
    case REMEDY_CURTAILABLE:
        return notice_allows(call->desk, OPTION_CURTAILABLE, call->now)
                   ? (StepAction){"in-market"}
                   : notice_action(context, LEVEL_EEA1, " --curtailable-demand");
    case REMEDY_APPEAL:
        return (StepAction){
            "ready", arena_printf(arena, "appeal %s%s", mw_text(context, remedy->mw), context->window)};
    default:
        if (!is_foreseen)
            return notice_action(context, LEVEL_EEA_WATCH, "");
        return (StepAction){"ready",
                            kind == REMEDY_EXPORTS
                                ? arena_printf(arena, "export curtail%s", context->window)
                                : arena_printf(arena, "assist %s %s%s", name,
                                               mw_text(context, remedy->best_to_mw), context->window)};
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

/* Adds the last step, shedding firm load. An order to shed acts at once, so only the load that is unmet in
 * the next half hour is offered. */
static void add_firm_load(const StepContext *context, double total_mw)
{
    const Call *call = context->call;
    double room_mw = 0, gap_mw = ceil(context->assessment.gap_mw);
    for (int a = 0; a < call->grid->areas.count; a++)
        room_mw += (double)curtailment_room(call->desk, a, call->now) / 10;
    StepAction action = {"not-needed"};
    if (gap_mw > 0 && context->rank < level_rank(LEVEL_EEA3_ORDERED))
        action = notice_action(context, LEVEL_EEA3_ORDERED, "");
    else if (gap_mw > 0)
        action = (StepAction){
            "ready",
            arena_printf(call->arena, "curtail order %s --reason %s", mw_text(context, fmin(gap_mw, room_mw)),
                         word_quoted(call->arena, assessment_reason(call->arena, &context->assessment)))};
    TABLE_ADD(call->table, cell_number(REMEDY_COUNT + 1), cell_text("firm-load"),
              cell_number(published(room_mw)), cell_number(published(total_mw + room_mw)),
              cell_text(action.state),
              cell_text(gap_mw > 0 ? arena_printf(call->arena, "%s MW unmet within 30 minutes",
                                                  number_mw(gap_mw).text)
                                   : NULL),
              cell_text(action.command));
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
    StepContext context = {call, .rank = notice ? level_rank(notice->notice.level) : 0};
    const Remedy *remedies = engine_assess(call->engine, call->arena, &context.assessment, call->error)
                                 ? call_remedies(call)
                                 : NULL;
    double total_mw = 0;
    if (!remedies)
        return false;
    context.window =
        arena_printf(call->arena, " --reason %s --to %s",
                     word_quoted(call->arena, assessment_reason(call->arena, &context.assessment)),
                     word_quoted(call->arena, time_brief(context.assessment.until, call->now).text));
    TABLE_START(call->table, columns);
    for (RemedyKind kind = 0; kind < REMEDY_COUNT; kind++) {
        StepAction action =
            remedies[kind].mw > 0 ? action_for(&context, kind, &remedies[kind]) : (StepAction){"none-left"};
        TABLE_ADD(call->table, cell_number(kind + 1), cell_text(remedy_kinds[kind].word),
                  cell_number(published(remedies[kind].mw)),
                  cell_number(published(total_mw += remedies[kind].mw)), cell_text(action.state),
                  cell_text(detail_of(call, kind, &remedies[kind])), cell_text(action.command));
    }
    add_firm_load(&context, total_mw);
    notes_add(call->notes, "%s", assessment_summary(call->arena, &context.assessment, call->desk));
    return true;
}
