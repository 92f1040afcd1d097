/* Starts, shows, gives and discards a study. The real engine runs these commands, and journals only the
 * actions that are given. */
#include "backend/handlers/shift/batch.h"
#include "backend/handlers/studies/studies.h"

static Studies *studies_of(const Call *call)
{
    Studies *studies = engine_studies(call->engine);
    if (!studies)
        error_set(
            call->error, ERROR_REFUSED, "%s",
            engine_is_replay(call->engine)
                ? "a replay has no studies; to try something from one of its minutes, use: gridcond fork"
                : "only a backend that serves a desk has studies");
    return studies;
}

static bool read_study(const Call *call, StudyRecord *record)
{
    return studies_of(call) && studies_read(studies_of(call), call->user, call->arena, record, call->error);
}

/* Leaves out the steps that --without names, and each step that acts on what a step that is left out opened.
 */
static bool choose_steps(const Call *call, StudySteps steps)
{
    EACH (const Argument, argument, call->request->arguments) {
        double number = 0;
        if (!text_same(argument->parameter->name, "without") || !number_parse_typed(argument->value, &number))
            continue;
        if (number < 1 || number > steps.count)
            return FAIL(call->error, "--without: the study has no line %.0f; see: study show", number);
        steps.items[(int)number - 1].left_out = "--without names it";
    }
    EACH (StudyStep, step, steps)
        if (!step->left_out && step->line.opener && steps.items[step->line.opener - 1].left_out)
            step->left_out = arena_printf(call->arena, "it acts on what line %d opened", step->line.opener);
    return true;
}

static void show_study(const Call *call, const StudyRecord *record)
{
    NamedCell cells[] = {{{"user"}, cell_text(call->user)},
                         {{"from", COLUMN_TIME}, cell_time(call->arena, record->from)},
                         {{"lines", COLUMN_INTEGER}, cell_number(record->steps.count)}};
    table_of_one_row(call->table, cells, COUNT(cells));
}

bool handle_study_start(Call *call)
{
    Studies *studies = studies_of(call);
    StudyRecord record = {call->now};
    if (!studies)
        return false;
    bool resumes = request_text(call->request, "resume") &&
                   studies_read(studies, call->user, call->arena, &record, &(Error){0});
    if (!resumes && !request_only_shows(call->request) &&
        !(studies_start(studies, call->user, call->error) && read_study(call, &record)))
        return false;
    call->effect.is_needless = true;
    show_study(call, &record);
    notes_add(call->notes, "%s copy of the desk as it was at %s.",
              resumes ? "You are back in your" : "Your study is a", time_brief(record.from, call->now).text);
    return true;
}

bool handle_study_show(Call *call)
{
    static const Column columns[] = {
        {"line", COLUMN_INTEGER}, {"time", COLUMN_TIME}, {"given"}, {"command"}, {"remark"}};
    StudyRecord record;
    if (!read_study(call, &record) || !choose_steps(call, record.steps))
        return false;
    TABLE_START(call->table, columns);
    EACH (const StudyStep, step, record.steps)
        TABLE_ADD(call->table, cell_number(step->line.number), cell_time(call->arena, step->time),
                  cell_text(step->left_out ? "no" : "yes"),
                  cell_text(request_line(call->arena, &step->line.request)),
                  cell_text(step->left_out
                                ? arena_printf(call->arena, "Left out, because %s.", step->left_out)
                                : NULL));
    notes_add(call->notes, "Your study is a copy of the desk as it was at %s.",
              time_brief(record.from, call->now).text);
    return true;
}

static void note_differences(const Call *call, const StudyRecord *record)
{
    Buffer later_lines = {.arena = call->arena};
    EACH (const StudyStep, step, record->steps)
        if (step->left_out)
            notes_add(call->notes, "Line %d is left out, because %s: %s", step->line.number, step->left_out,
                      request_line(call->arena, &step->line.request));
        else if (step->time > later(record->from, call->now))
            buffer_join(&later_lines, ", ",
                        arena_printf(call->arena, "line %d at %s", step->line.number,
                                     time_brief(step->time, call->now).text));
    if (later_lines.length)
        notes_add(call->notes, "WARNING: every action is given now, although the study took %s.",
                  later_lines.bytes);
    if (call->desk->changed_seq > record->base_seq)
        notes_add(call->notes, "The real desk has changed since the study was copied from it at %s.",
                  time_brief(record->from, call->now).text);
}

static void end_as_given(const Call *call)
{
    studies_end(engine_studies(call->engine), call->user, "given to the real desk");
}

bool handle_study_give(Call *call)
{
    StudyRecord record;
    Batch batch = {"study"};
    if (!read_study(call, &record) || !choose_steps(call, record.steps))
        return false;
    EACH (const StudyStep, step, record.steps)
        if (!step->left_out)
            PUSH(call->arena, batch.lines, step->line);
    if (!batch.lines.count)
        return FAIL(call->error,
                    "the study has no action to give, since supposed events and steps of its clock are left "
                    "out; to end it: study discard");
    if (batch.lines.count > MOST_BATCH_LINES)
        return FAIL(call->error, "a batch can hold at most %d actions, and the study has %d",
                    MOST_BATCH_LINES, batch.lines.count);
    note_differences(call, &record);
    call->when_committed = end_as_given;
    return batch_check(call, &batch);
}

bool handle_study_discard(Call *call)
{
    StudyRecord record;
    if (!read_study(call, &record))
        return false;
    if (!request_only_shows(call->request))
        studies_end(studies_of(call), call->user, "discarded");
    call->effect.is_needless = true;
    show_study(call, &record);
    notes_add(call->notes, "Nothing that was done in the study reaches the real desk.");
    return true;
}
