/* Refuses the commands that have no place in a study, and records the others, so that they can be given to
 * the real desk. */
#include "backend/handlers/studies/in_study.h"

#include "backend/handlers/handlers.h"
#include "backend/handlers/shift/batch.h"

#define ONLY_STEPS "a study's clock moves only by steps; use: sim step, or sim until"
#define NO_WAY_BACK "a study cannot go back; discard it, and start another"
#define NO_DRILL "a study does not play the drill, so it has none of its coming events and no score"

static const Choice refused_commands[] = {
    {"sim resume", ONLY_STEPS},  {"sim speed", ONLY_STEPS},     {"sim watch", ONLY_STEPS},
    {"sim rewind", NO_WAY_BACK}, {"sim snapshot", NO_WAY_BACK}, {"events", NO_DRILL},
    {"debrief", NO_DRILL},       {"debrief write", NO_DRILL},   {0}};

/* These record what was heard or seen, and in a study nothing really was. */
static const Choice replies[] = {{"readback"},  {"confirm"},      {"repeat"},          {"notice ack"},
                                 {"alarm ack"}, {"alarm shelve"}, {"handover accept"}, {0}};

bool in_study_check(const Call *call)
{
    const Command *command = call->request->command;
    int refused = choice_find(refused_commands, command->name);
    if (refused >= 0)
        return FAIL(call->error, "%s", refused_commands[refused].meaning);
    return (!command->sends_bytes && command->roles != ROLE(ADMIN)) ||
           FAIL(call->error, "%s has no place in a study; give it to the real desk",
                command_spelling(command));
}

static const char *why_left_out(const Command *command)
{
    if (command->kind == COMMAND_CLOCK)
        return "it moves the study's clock";
    if (command->kind == COMMAND_EVENT)
        return "it is a supposed event";
    return choice_find(replies, command->name) >= 0 ? "it answers what happened only in the study" : NULL;
}

/* Returns the journal entry that opened the record or deal that the call names by its id, or 0. */
static int64_t seq_of_subject(const Call *call, int id)
{
    const Change *change = &call->effect.change;
    if (change->kind == CHANGE_DEALS)
        return id >= 1 && id <= call->desk->deals.count ? call->desk->deals.items[id - 1].seq : 0;
    const Record *record = change->kind == CHANGE_OPEN || change->kind == CHANGE_END
                               ? desk_find_numbered(call->desk, change->record.kind, id)
                               : NULL;
    return record ? record->seq : 0;
}

/* The real desk goes on numbering its own records. So a step that names a record of the study is tied to the
 * step that opened that record, rather than to its id. */
static void tie_to_opener(const Call *call, StudyStep *step)
{
    int id = (int)request_number(call->request, "id", 0);
    if (!id || step->left_out)
        return;
    StudyRecord record = study_read(engine_study(call->engine), call->arena);
    int64_t seq = seq_of_subject(call, id);
    EACH (const StudyStep, other, record.steps)
        for (int place = 0; other->seq == seq && place < other->new_ids.count; place++)
            if (other->new_ids.items[place] == id) {
                step->line.opener = other->line.number;
                step->line.place = place;
            }
    if (seq > record.base_seq && !step->line.opener)
        step->left_out = "it acts on what happened only in the study";
}

static void add_step(const Call *call, int64_t seq)
{
    const Command *command = call->request->command;
    StudyStep step = {{.request = {call->arena, command}}, call->now, seq, .left_out = why_left_out(command)};
    for (const Parameter *const *each = command->parameters; *each; each++)
        EACH (const Argument, argument, call->request->arguments)
            if (argument->parameter == *each)
                PUSH(call->arena, step.line.request.arguments, *argument);
    for (int place = 0; batch_new_id(&call->effect.change, place); place++)
        PUSH(call->arena, step.new_ids, batch_new_id(&call->effect.change, place));
    tie_to_opener(call, &step);
    study_add_step(engine_study(call->engine), &step);
}

void in_study_record(const Call *call)
{
    int64_t seq = engine_seq(call->engine) - call->members.count;
    EACH (const Call, member, call->members)
        add_step(member, ++seq);
    if (!call->members.count)
        add_step(call, seq);
}

/* The real engine's lock is taken while the study's is held. Nothing takes them in the other order. */
const char *in_study_reminder(const Call *call)
{
    Arena *arena = call->arena;
    Reply real = reply_new(arena);
    Error error;
    if (!handlers_run(study_real_engine(engine_study(call->engine)),
                      &(Request){arena, command_find(commands, "status")}, call->identity, &real, &error))
        return arena_printf(arena, "This is a study. The real desk cannot be read: %s.", error.message);
    Row status = {&real.table, 0};
    double alarms = row_number(status, "alarms"), fresh = row_number(status, "new_alarms");
    return arena_printf(arena, "This is a study from %s. The real desk is at %s, with %s alarm%s%s.",
                        time_brief(call->grid->study_from, call->now).text,
                        time_brief((Instant)row_number(status, "time"), call->now).text,
                        alarms > 0 ? number_mw(alarms).text : "no", alarms > 1 ? "s" : "",
                        fresh > 0 ? arena_printf(arena, " (%.0f new)", fresh) : "");
}
