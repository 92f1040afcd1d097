/* Takes several actions as a batch, which is previewed together and journalled together. */
#include "backend/handlers/shift/batch.h"

#include "backend/handlers/handlers.h"

#include <string.h>

static const Column columns[] = {{"line", COLUMN_INTEGER}, {"command"}, {"id", COLUMN_INTEGER}};

int batch_new_id(const Change *change, int place)
{
    if (change->kind == CHANGE_OPEN)
        return place ? 0 : change->record.id;
    if (place < change->records.count)
        return change->records.items[place].id;
    return place < change->deals.count ? change->deals.items[place].id : 0;
}

/* Puts in the id that the record has on this desk, if an earlier line of the batch opens it. */
static void renumber(const Call *call, const Batch *batch, const BatchLine *line, Request *request)
{
    for (int m = 0; m < call->members.count; m++)
        EACH (Argument, argument, request->arguments)
            if (batch->lines.items[m].number == line->opener && text_same(argument->parameter->name, "id"))
                argument->value = arena_printf(
                    call->arena, "%d", batch_new_id(&call->members.items[m].effect.change, line->place));
}

/* Returns the call of one line. It has a reply of its own, and is a preview if the batch is. */
static Call member_of(const Call *call, const Batch *batch, const BatchLine *line)
{
    Arena *arena = call->arena;
    Request *request = NEW(arena, Request, 1);
    Reply *reply = NEW(arena, Reply, 1);
    Call member = *call;
    *request = request_copy(arena, &line->request);
    *reply = reply_new(arena);
    renumber(call, batch, line, request);
    if (request_only_shows(call->request))
        request_add(request, "preview", "", &(Error){0});
    member.request = request;
    member.reply = reply;
    member.table = &reply->table;
    member.notes = &reply->notes;
    member.members.count = 0;
    return member;
}

/* Returns the member's command as the journal would store it. */
static const char *line_of(const Call *member)
{
    Request given = {member->arena, member->request->command};
    EACH (const Argument, argument, member->request->arguments)
        if (!text_same(argument->parameter->name, "preview"))
            PUSH(member->arena, given.arguments, *argument);
    return request_line(member->arena, &given);
}

static bool refuse(const Call *call, const Batch *batch, const BatchLine *line, const Call *member)
{
    Notes *problems = &call->reply->problems;
    call->reply->forbidden = member->reply->forbidden;
    *problems = member->reply->problems;
    notes_add(problems, "No action was taken, because line %d is refused: %s", line->number, line_of(member));
    return FAILED_AT(call->error, batch->source, line->number);
}

static bool check_lines(Call *call, const Batch *batch)
{
    EACH (const BatchLine, line, batch->lines) {
        Call member = member_of(call, batch, line);
        if (!handlers_check_member(&member) ||
            !engine_try(call->engine, &member.effect.change, call->user, call->error))
            return refuse(call, batch, line, &member);
        PUSH(call->arena, call->members, member);
    }
    return true;
}

typedef LIST(int) LineNumbers;

/* Returns "Line 2" or "Lines 1, 2, 5 to 9". */
static const char *lines_in_words(Arena *arena, LineNumbers numbers)
{
    Buffer text = {.arena = arena};
    for (int first = 0, last = 0; first < numbers.count; first = ++last) {
        while (last + 1 < numbers.count && numbers.items[last + 1] <= numbers.items[last] + 1)
            last++;
        int from = numbers.items[first], to = numbers.items[last];
        buffer_join(&text, ", ", number_plain(from, 0, 0).text);
        if (to > from)
            buffer_printf(&text, to > from + 1 ? " to %d" : ", %d", to);
    }
    return arena_printf(arena, "Line%s %s", numbers.count > 1 ? "s" : "", buffer_text(&text));
}

/* A note that several lines share, such as when the markets take them in, is given once. */
static void gather_notes(const Call *call, const Batch *batch)
{
    Arena *arena = call->arena;
    Names texts = {0};
    int most = 0;
    EACH (const Call, member, call->members)
        most += member->notes->lines.count;
    LineNumbers *numbers = NEW(arena, LineNumbers, most);
    for (int m = 0; m < call->members.count; m++)
        EACH (const char *, note, call->members.items[m].notes->lines) {
            names_add(&texts, arena, *note);
            LineNumbers *sharing = &numbers[names_find(&texts, *note)];
            PUSH(arena, *sharing, batch->lines.items[m].number);
        }
    for (int i = 0; i < texts.list.count; i++)
        notes_add(call->notes, "%s (%s.)", texts.list.items[i], lines_in_words(arena, numbers[i]));
}

/* Shedding is the gravest thing that a batch can do, so its word comes before any other. */
static const char *confirm_word_of(const Call *call)
{
    const char *chosen = NULL;
    EACH (const Call, member, call->members) {
        const char *word = member->request->command->confirm_word;
        if (word && (!chosen || text_same(word, "shed")))
            chosen = word;
    }
    EACH (const Call, member, call->members)
        chosen = chosen ? chosen : member->confirm_word;
    return chosen;
}

bool batch_check(Call *call, const Batch *batch)
{
    Desk real = engine_begin_trial(call->engine, call->arena);
    bool ok = check_lines(call, batch);
    /* The preview words each member by the desk that has the records which the batch opens. */
    const Desk *tried = COPY(call->arena, call->desk, 1);
    EACH (Call, member, call->members)
        member->desk = tried;
    engine_end_trial(call->engine, &real);
    if (!ok)
        return false;
    TABLE_START(call->table, columns);
    for (int m = 0; m < call->members.count; m++) {
        const Call *member = &call->members.items[m];
        int id = batch_new_id(&member->effect.change, 0);
        TABLE_ADD(call->table, cell_number(batch->lines.items[m].number), cell_text(line_of(member)),
                  id ? cell_number(id) : cell_empty());
    }
    gather_notes(call, batch);
    call->confirm_word = confirm_word_of(call);
    return true;
}

bool handle_batch(Call *call)
{
    File file;
    Batch batch;
    Words attached = {0};
    EACH (const Argument, argument, call->request->arguments)
        if (text_same(argument->parameter->name, "attached"))
            PUSH(call->arena, attached, argument->value);
    return call_file(call, &file) && batch_file_read(call->arena, &file, attached, &batch, call->error) &&
           batch_check(call, &batch);
}
