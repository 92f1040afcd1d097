/* Looks up commands and their parameters, and declares the options that all commands of a kind share. */
#include "common/commands.h"

#include <string.h>

#include "common/text.h"

static const Parameter *const query_parameters[] = {
    PARAMETER("filter", "WORDS", "Keep only the rows whose text holds each word"),
    PARAMETER("sort", "[-]COLUMN", "Sort by a column; with -, highest first"),
    PARAMETER("limit", "N", "At most this many rows", .kind = VALUE_COUNT),
    PARAMETER("offset", "N", "Skip this many rows", .kind = VALUE_COUNT),
    NULL,
};

#define PREVIEW FLAG("preview", "Show the effect and change nothing")

#define KEY                                                                                                  \
    PARAMETER("key", "KEY", "Any text; a command that is repeated with the same key is done only once",      \
              .unlogged = true)

static const Parameter *const clock_parameters[] = {PREVIEW, KEY, NULL};

static const Parameter *const change_parameters[] = {
    PREVIEW,
    FLAG("effects", "As --preview, with every effect on the market as the table"),
    PARAMETER("at", "TIME", "The interval that a preview shows", .kind = VALUE_TIME, .unlogged = true),
    PARAMETER("seen", "STATE", "Refuse if anything has changed since the preview that printed STATE",
              .unlogged = true),
    PARAMETER("expect", "FINGERPRINT", "Refuse if the result differs materially from that of this preview",
              .unlogged = true),
    KEY,
    NULL,
};

const Parameter *const *command_shared_parameters(const Command *command)
{
    static const Parameter *const none[] = {NULL};
    if (command->kind == COMMAND_PROGRAM)
        return none;
    if (command->kind == COMMAND_CLOCK)
        return clock_parameters;
    return command->kind == COMMAND_QUERY ? query_parameters : change_parameters;
}

static const Parameter *find_parameter(const Parameter *const *parameters, const char *name)
{
    while (*parameters && !text_same((*parameters)->name, name))
        parameters++;
    return *parameters;
}

const Parameter *command_parameter(const Command *command, const char *name)
{
    const Parameter *own = find_parameter(command->parameters, name);
    return own ? own : find_parameter(command_shared_parameters(command), name);
}

void command_options(Arena *arena, const Command *command, Words *options)
{
    const Parameter *const *lists[] = {command->parameters, command_shared_parameters(command)};
    for (int i = 0; i < COUNT(lists); i++)
        for (const Parameter *const *each = lists[i]; *each; each++)
            if (!(*each)->positional)
                PUSH(arena, *options, arena_printf(arena, "--%s", (*each)->name));
}

const Command *command_find(const Command *table, const char *spelling)
{
    EACH_COMMAND (command, table)
        if (text_same(command->name, spelling) || text_same(command_spelling(command), spelling))
            return command;
    return NULL;
}

const char *command_verb(const char *spelling, const char *noun)
{
    size_t length = strlen(noun);
    return text_starts(spelling, noun) && spelling[length] == ' ' ? spelling + length + 1 : NULL;
}

const char *command_noun(Arena *arena, const char *spelling)
{
    return arena_slice(arena, spelling, strcspn(spelling, " "));
}
