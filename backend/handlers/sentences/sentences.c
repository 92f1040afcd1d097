/* Fills in templates, and makes whole sentences of them. */
#include "backend/handlers/sentences/sentences.h"

#include <ctype.h>
#include <string.h>

#include "backend/handlers/markets/orders.h"
#include "backend/handlers/sentences/templates.h"
#include "backend/operations/instruction.h"
#include "backend/store/change_json.h"
#include "common/words.h"

/* Returns the template with its values, or NULL if one that is not in brackets is missing. */
static const char *fill(const Occasion *occasion, const char *template)
{
    Arena *arena = occasion->call->arena;
    Buffer whole = {.arena = arena}, optional = {.arena = arena}, *text = &whole;
    bool is_complete = true;
    for (const char *at = template; *at; at++) {
        if (*at == '[') {
            optional = (Buffer){.arena = arena};
            text = &optional;
        } else if (*at == ']') {
            buffer_add(&whole, is_complete ? buffer_text(&optional) : "");
            text = &whole;
            is_complete = true;
        } else if (*at == '{') {
            size_t length = strcspn(at + 1, "}");
            const char *value = fact_value(occasion, arena_slice(arena, at + 1, length));
            if (!value && text == &whole)
                return NULL;
            is_complete = is_complete && value;
            buffer_add(text, value ? value : "");
            at += length + 1;
        } else {
            buffer_add_byte(text, *at);
        }
    }
    return buffer_text(&whole);
}

/* Returns the verb and all that follows it, or NULL if no template of the command fits. */
static const char *predicate_of(const Occasion *occasion, bool is_past)
{
    for (const CommandTemplate *each = command_templates; each->command; each++) {
        bool is_its = strcmp(each->command, occasion->request->command->name) == 0;
        const char *rest = is_its ? fill(occasion, each->rest) : NULL;
        if (rest)
            return arena_printf(occasion->call->arena, "%s %s", is_past ? each->past : each->verb, rest);
    }
    return NULL;
}

static char *with_full_stop(Arena *arena, const char *text)
{
    size_t end = strlen(text);
    end -= end && text[end - 1] == '"';
    return arena_printf(arena, "%s%s", text, end && strchr(".!?", text[end - 1]) ? "" : ".");
}

const char *sentence_from(Arena *arena, const char *text)
{
    char *sentence = with_full_stop(arena, text);
    sentence[0] = (char)toupper((unsigned char)sentence[0]);
    return sentence;
}

const char *sentence_of_preview(const Call *call)
{
    const char *predicate =
        predicate_of(&(Occasion){call, call->request, &call->effect.change, call->now}, false);
    return predicate ? with_full_stop(call->arena, arena_printf(call->arena, "This will %s", predicate))
                     : sentence_from(call->arena, call->request->command->summary);
}

/* The journal leaves out some arguments that a command requires, so the request is not checked for them. */
static bool read_command(Arena *arena, const char *line, Request *request)
{
    Words words;
    Error error;
    int used = 0;
    if (!words_split(arena, line, &words, &error))
        return false;
    *request = (Request){arena, request_command(commands, &words, &used, &error)};
    return request->command && request_read(request, &words, used, &error);
}

/* The change of a file or of telemetry can be large, and its sentence needs none of it. */
static bool read_change(const Call *call, const Entry *entry, const Request *request, Change *change)
{
    return !entry->change || entry->origin == ORIGIN_TELEMETRY || request_text(request, "file") ||
           change_read(call->arena, call->grid, entry->change, change, &(Error){0});
}

/* The simulation gives its commands under names such as "grid". Only a read-back comes from a real party. */
static const char *actor_of(const Entry *entry, const Command *command)
{
    bool is_own = entry->origin == ORIGIN_PERSON || entry->origin == ORIGIN_TELEMETRY;
    return is_own || text_same(command->name, "readback") ? entry->user : "The simulation";
}

const char *sentence_of_entry(const Call *call, const Entry *entry, bool stands)
{
    Arena scratch = {0};
    Call reading = *call;
    Request request = {0};
    Change change = {CHANGE_NONE};
    reading.arena = &scratch;
    bool is_read =
        read_command(&scratch, entry->command, &request) && read_change(&reading, entry, &request, &change);
    const char *predicate =
        is_read ? predicate_of(&(Occasion){&reading, &request, &change, entry->time, !stands}, true) : NULL;
    const char *text = predicate
                           ? arena_printf(&scratch, "%s %s", actor_of(entry, request.command), predicate)
                           : arena_printf(&scratch, "%s gave the command: %s", entry->user, entry->command);
    const char *sentence = with_full_stop(call->arena, text);
    arena_free(&scratch);
    return sentence;
}

const char *sentence_of_record(const Call *call, const Record *record)
{
    Change opening = {CHANGE_OPEN, *record};
    opening.record.window = record_effect(call->desk, record);
    const char *template = record_templates[record->kind];
    const char *clause = template ? fill(&(Occasion){call, NULL, &opening, call->now}, template) : NULL;
    if (!clause)
        return sentence_from(call->arena, record_in_words(call, record));
    const char *why = *record->reason ? arena_printf(call->arena, ", because \"%s\"", record->reason) : "";
    const char *text = arena_printf(call->arena, "%s (%s %d)%s", clause, record_kinds[record->kind].meaning,
                                    record->id, why);
    /* A name keeps its own spelling at the start of a sentence. */
    bool opens_with_name = *template == '{' && record->kind != RECORD_SUSPENSION;
    return opens_with_name ? with_full_stop(call->arena, text) : sentence_from(call->arena, text);
}

const char *record_in_words(const Call *call, const Record *record)
{
    const char *subject = order_subject(call, record);
    Buffer text = {.arena = call->arena};
    buffer_printf(&text, "%s %d",
                  record->kind == RECORD_NOTICE ? level_title(record->notice.level)
                                                : record_kinds[record->kind].meaning,
                  record->id);
    if (!text_same(subject, "all"))
        buffer_join(&text, ", ", subject);
    if (record_is_instruction(record->kind))
        buffer_join(&text, " ", instruction_order(&record->instruction).text);
    else if (!isnan(record_mw(record)))
        buffer_printf(&text, ", %s MW", number_mw(record_mw(record)).text);
    return text.bytes;
}
