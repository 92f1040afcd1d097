/* Parses a command line into a Request, checks it against the command table, and writes it back as a line. */
#include "common/request.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "common/file.h"
#include "common/number.h"
#include "common/suggest.h"
#include "common/text.h"
#include "common/usage.h"
#include "common/words.h"

enum { LONGEST_VALUE = 2000, LARGEST_COUNT = 2000000000 };

static bool unknown_option(const Request *request, const char *name, Error *error)
{
    Words options = {0};
    command_options(request->arena, request->command, &options);
    names_unknown("option", arena_printf(request->arena, "--%s", name), &options, error);
    error->kind = ERROR_USAGE;
    return false;
}

/* Checks a value against its kind. A choice is replaced by its proper spelling. */
static bool check_value(const Parameter *parameter, const char **value, Error *error)
{
    double number = 0;
    int choice = 0;
    const char *name = parameter->name, *equals = strrchr(*value, '=');
    switch (parameter->kind) {
    case VALUE_NUMBER:
        return number_parse_typed(*value, &number) ||
               FAIL(error, "%s: '%s' is not a number; write one such as 1250 or 33.4", name,
                    error_excerpt(*value).text);
    case VALUE_COUNT:
        return (number_parse_typed(*value, &number) && number == floor(clamp(number, 0, LARGEST_COUNT))) ||
               FAIL(error, "%s: '%s' is not a whole number from 0 to %d", name, error_excerpt(*value).text,
                    LARGEST_COUNT);
    case VALUE_SHARE:
        return (equals && number_parse_typed(equals + 1, &number)) ||
               FAIL(error, "%s: '%s' is not of the form %s", name, error_excerpt(*value).text,
                    parameter->placeholder);
    case VALUE_CHOICE:
        if (!choice_require(parameter->choices, name, *value, &choice, error))
            return false;
        *value = parameter->choices[choice].word;
        return true;
    default:
        return true;
    }
}

static bool add_value(Request *request, const Parameter *parameter, const char *value, Error *error)
{
    if (parameter->kind != VALUE_SHARE && !parameter->repeats && request_text(request, parameter->name))
        return FAIL_AS(error, ERROR_USAGE, "--%s is given twice", parameter->name);
    if (strlen(value) > LONGEST_VALUE && parameter->kind != VALUE_CONTENT)
        return FAIL(error, "%s: its %zu bytes are longer than the limit of %d bytes", parameter->name,
                    strlen(value), LONGEST_VALUE);
    char *copy = arena_text(request->arena, value);
    value = parameter->kind == VALUE_PATH || parameter->kind == VALUE_CONTENT
                ? copy
                : text_trim(text_make_safe(copy));
    if (!*value && parameter->kind != VALUE_FLAG)
        return FAIL(error, "%s: it cannot be empty", parameter->name);
    if (!check_value(parameter, &value, error))
        return false;
    PUSH(request->arena, request->arguments, (Argument){parameter, value});
    return true;
}

/* Where the first share in a list such as "NORTH=1,300, SOUTH=100" ends. A comma before a letter, a blank or
 * the end parts two shares; one between digits does not. */
static size_t share_length(const char *text)
{
    const char *equals = strchr(text, '='),
               *end = equals ? equals + 1 + strspn(equals + 1, "0123456789+-.,eE") : text;
    const char *comma = equals ? memrchr(equals, ',', (size_t)(end - equals)) : NULL;
    if (comma && !isdigit((unsigned char)comma[1]))
        return (size_t)(comma - text);
    return equals && *end == ' ' && strchr(end, '=') ? (size_t)(end - text) : strlen(text);
}

bool request_add(Request *request, const char *name, const char *value, Error *error)
{
    const Parameter *parameter = command_parameter(request->command, name);
    if (!parameter)
        return unknown_option(request, name, error);
    do {
        size_t length = parameter->kind == VALUE_SHARE ? share_length(value) : strlen(value);
        if (!add_value(request, parameter, arena_slice(request->arena, value, length), error))
            return false;
        value += length + strspn(value + length, ", ");
    } while (*value);
    return true;
}

static bool misused(const Request *request, const char *problem, Error *error)
{
    return FAIL_AS(error, ERROR_USAGE, "%s; usage: %s", problem,
                   usage_line(request->arena, request->command));
}

bool request_complete(const Request *request, Error *error)
{
    Buffer alternatives = {.arena = request->arena};
    int chosen = 0;
    for (const Parameter *const *each = request->command->parameters; *each; each++) {
        const Parameter *parameter = *each;
        bool given = request_text(request, parameter->name);
        const char *option = arena_printf(request->arena, "--%s", parameter->name);
        if (parameter->required && !given) {
            const char *missing = parameter->positional ? parameter->placeholder : option;
            return misused(request, arena_printf(request->arena, "%s is missing", missing), error);
        }
        if (parameter->alternative) {
            buffer_join(&alternatives, ", ", option);
            chosen += given;
        }
    }
    if (alternatives.length && chosen != 1)
        return misused(request, arena_printf(request->arena, "give exactly one of %s", alternatives.bytes),
                       error);
    return true;
}

/* Whether `word` could be the command's first operand. If not, it may be a mistyped verb. */
static bool could_be_operand(const Command *command, const char *word)
{
    const Parameter *first = command->parameters[0];
    return first && first->positional && (!first->choices || choice_find(first->choices, word) >= 0);
}

const Command *request_command(const Command *table, const Words *words, int *used, Error *error)
{
    Arena scratch = {0};
    const char *first = words->count ? words->items[0] : "";
    const char *second = words->count > 1 && words->items[1][0] != '-' ? words->items[1] : NULL;
    const Command *command =
        second ? command_find(table, arena_printf(&scratch, "%s %s", first, second)) : NULL;
    *used = command ? 2 : 1;
    if (!command) {
        command = command_find(table, first);
        if (command && second && !could_be_operand(command, second) &&
            suggest_noun_verb(&scratch, table, first, second))
            command = NULL;
    }
    if (!command)
        suggest_command(table, first, second, error);
    arena_free(&scratch);
    return command;
}

bool request_use_stored_name(Arena *arena, Words *words, Error *error)
{
    int used = 0;
    Words stored;
    const Command *command = request_command(commands, words, &used, error);
    if (!command || !words_split(arena, command->name, &stored, error))
        return false;
    for (int i = used; i < words->count; i++)
        PUSH(arena, stored, words->items[i]);
    *words = stored;
    return true;
}

static bool read_operand(Request *request, const char *word, Error *error)
{
    for (const Parameter *const *each = request->command->parameters; *each; each++)
        if ((*each)->positional && ((*each)->repeats || !request_text(request, (*each)->name)))
            return request_add(request, (*each)->name, word, error);
    if (word[0] == '-' && command_parameter(request->command, word + 1))
        return FAIL_AS(error, ERROR_USAGE, "unknown option '%s'; did you mean '-%s'?", word, word);
    return misused(request,
                   arena_printf(request->arena, "unexpected '%s' (quote text that has spaces)",
                                error_excerpt(word).text),
                   error);
}

/* Reads "--name", "--name VALUE" or "--name=VALUE", and leaves *at on the last word it took. */
static bool read_option(Request *request, const Words *words, int *at, Error *error)
{
    char *value = arena_text(request->arena, words->items[*at] + 2);
    const char *name = strsep(&value, "=");
    const Parameter *parameter = command_parameter(request->command, name);
    if (!parameter)
        return unknown_option(request, name, error);
    if (parameter->kind == VALUE_FLAG)
        return value ? FAIL_AS(error, ERROR_USAGE, "--%s takes no value", name)
                     : request_add(request, name, "", error);
    if (!value && (*at + 1 == words->count || text_starts(words->items[*at + 1], "--")))
        return FAIL_AS(error, ERROR_USAGE, "--%s needs a value: %s", name, parameter->placeholder);
    return request_add(request, name, value ? value : words->items[++*at], error);
}

bool request_read(Request *request, const Words *words, int first, Error *error)
{
    for (int at = first; at < words->count; at++) {
        const char *word = words->items[at];
        if (!(text_starts(word, "--") ? read_option(request, words, &at, error)
                                      : read_operand(request, word, error)))
            return false;
    }
    return true;
}

bool request_parse(Arena *arena, const Command *table, const Words *words, Request *request, Error *error)
{
    int used = 0;
    *request = (Request){.arena = arena, .command = request_command(table, words, &used, error)};
    return request->command && request_read(request, words, used, error) && request_complete(request, error);
}

bool request_parse_line(Arena *arena, const char *line, Request *request, Error *error)
{
    Words words;
    return words_split(arena, line, &words, error) && request_parse(arena, commands, &words, request, error);
}

static bool lacks_content(const Request *request)
{
    return command_parameter(request->command, "content") && !request_text(request, "content");
}

/* Adds the text of the file at `path` to the request, as the argument `name`. */
static bool attach_text(Request *request, const char *name, const char *path, Notes *notes, Error *error)
{
    File file;
    if (!file_read(request->arena, path, &file, error))
        return false;
    const char *text = file_text(request->arena, &file, error);
    file_note_encoding(&file, notes);
    return text && (*text || FAIL_AT(error, file.path, 0, "this file is empty")) &&
           request_add(request, name, text, error);
}

/* Attaches the files that the lines of a batch name. A line that does not parse is left for the backend to
 * refuse. */
static bool attach_for_lines(Request *batch, Notes *notes, Error *error)
{
    Arena *arena = batch->arena;
    char *rest = arena_text(arena, request_text(batch, "content"));
    for (int number = 1; rest; number++) {
        Words words;
        Request line;
        if (words_of_script(arena, strsep(&rest, "\n"), &words, &(Error){0}) && words.count &&
            *words.items[0] != '#' && request_parse(arena, commands, &words, &line, &(Error){0}) &&
            lacks_content(&line) && !line.command->is_batch &&
            !attach_text(batch, "attached", request_text(&line, "file"), notes, error))
            return FAILED_AT(error, request_text(batch, "file"), number);
    }
    return true;
}

bool request_attach(Request *request, Notes *notes, Error *error)
{
    File file;
    EACH (const Argument, argument, request->arguments)
        if (request->command->sends_bytes && argument->parameter->positional) {
            if (!file_read(request->arena, argument->value, &file, error))
                return false;
            PUSH(request->arena, request->attachments, file);
        }
    if (lacks_content(request) &&
        !attach_text(request, "content", request_text(request, "file"), notes, error))
        return false;
    return !command_parameter(request->command, "attached") || request_text(request, "attached") ||
           attach_for_lines(request, notes, error);
}

bool request_only_shows(const Request *request)
{
    return request->command->kind == COMMAND_QUERY || request_text(request, "preview") ||
           request_text(request, "effects");
}

Request request_copy(Arena *arena, const Request *request)
{
    Request copy = {arena, request->command, .attachments = request->attachments};
    EACH (const Argument, argument, request->arguments)
        PUSH(arena, copy.arguments, (Argument){argument->parameter, arena_text(arena, argument->value)});
    return copy;
}

const char *request_text(const Request *request, const char *name)
{
    EACH (const Argument, argument, request->arguments)
        if (strcmp(argument->parameter->name, name) == 0)
            return argument->value;
    return NULL;
}

double request_number(const Request *request, const char *name, double fallback)
{
    const char *text = request_text(request, name);
    double number = 0;
    return text && number_parse_typed(text, &number) ? number : fallback;
}

int request_choice(const Request *request, const char *name)
{
    const char *word = request_text(request, name);
    return word ? choice_find(command_parameter(request->command, name)->choices, word) : -1;
}

static void add_argument(const Argument *argument, Buffer *line)
{
    const Parameter *parameter = argument->parameter;
    bool looks_like_option = text_starts(argument->value, "--");
    if (!parameter->positional || looks_like_option)
        buffer_printf(line, " --%s", parameter->name);
    if (parameter->kind != VALUE_FLAG)
        buffer_printf(line, "%c%s", looks_like_option ? '=' : ' ', word_quoted(line->arena, argument->value));
}

const char *request_line(Arena *arena, const Request *request)
{
    const Parameter *const *lists[] = {request->command->parameters,
                                       command_shared_parameters(request->command)};
    Buffer line = {.arena = arena};
    buffer_add(&line, request->command->name);
    for (int i = 0; i < COUNT(lists); i++)
        for (const Parameter *const *each = lists[i]; *each; each++)
            EACH (const Argument, argument, request->arguments)
                if (argument->parameter == *each && !(*each)->unlogged)
                    add_argument(argument, &line);
    return buffer_text(&line);
}

Selection request_selection(const Request *request)
{
    return (Selection){request_text(request, "filter"), request_text(request, "sort"),
                       (int)request_number(request, "offset", 0), (int)request_number(request, "limit", 0)};
}
