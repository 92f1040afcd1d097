/* Writes the synopsis and the help of one command, wrapped to a width. */
#include "common/usage.h"

#include "common/number.h"
#include "common/rules.h"

enum { PARAMETER_COLUMN = 25, CHOICE_COLUMN = 31, SYNOPSIS_INDENT = 8 };

static const char *spelling(Arena *arena, const Parameter *parameter)
{
    if (parameter->positional)
        return parameter->placeholder;
    if (parameter->kind == VALUE_FLAG)
        return arena_printf(arena, "--%s", parameter->name);
    return arena_printf(arena, "--%s %s", parameter->name, parameter->placeholder);
}

/* Returns the parts of the synopsis. A line may break between two parts, but not within one. */
static Words synopsis_parts(Arena *arena, const Command *command)
{
    Words parts = {0};
    const char *alternatives = "";
    PUSH(arena, parts, command_spelling(command));
    for (const Parameter *const *each = command->parameters; *each; each++) {
        const Parameter *parameter = *each;
        if (parameter->alternative && each[1] && each[1]->alternative) {
            alternatives = arena_printf(arena, "%s--%s|", alternatives, parameter->name);
            continue;
        }
        const char *part = arena_printf(arena, "%s%s", alternatives, spelling(arena, parameter));
        if (!parameter->required && !parameter->alternative)
            part = arena_printf(arena, "[%s]%s", part, parameter->kind == VALUE_SHARE ? "..." : "");
        PUSH(arena, parts, part);
        alternatives = "";
    }
    return parts;
}

const char *usage_line(Arena *arena, const Command *command)
{
    Buffer line = {.arena = arena};
    Words parts = synopsis_parts(arena, command);
    EACH (const char *, part, parts)
        buffer_join(&line, " ", *part);
    return buffer_text(&line);
}

void usage_add_synopsis(Buffer *help, const char *lead, const Command *command, int width)
{
    Words parts = synopsis_parts(help->arena, command);
    int used = text_width(lead) + text_width(parts.items[0]);
    buffer_printf(help, "%s%s", lead, parts.items[0]);
    for (int i = 1; i < parts.count; i++) {
        bool breaks = used + 1 + text_width(parts.items[i]) > width;
        buffer_printf(help, "%s%*s%s", breaks ? "\n" : "", breaks ? SYNOPSIS_INDENT : 1, "", parts.items[i]);
        used = (breaks ? SYNOPSIS_INDENT : used + 1) + text_width(parts.items[i]);
    }
    buffer_add(help, "\n");
}

void usage_add_row(Buffer *help, const char *term, int column, const char *meaning, int width)
{
    Words lines = meaning && *meaning ? text_wrap(help->arena, meaning, width - column) : (Words){0};
    int used = 2 + text_width(term);
    buffer_printf(help, "  %s", term);
    EACH (const char *, line, lines) {
        bool breaks = used + 2 > column;
        buffer_printf(help, "%s%*s%s", breaks ? "\n" : "", breaks ? column : column - used, "", *line);
        used = width;
    }
    buffer_add(help, "\n");
}

void usage_add_paragraph(Buffer *help, const char *text, int width)
{
    Words lines = text_wrap(help->arena, text, width);
    EACH (const char *, line, lines)
        buffer_printf(help, "%s\n", *line);
}

void usage_add_parameters(Buffer *help, const Command *command, int width)
{
    Arena *arena = help->arena;
    const Parameter *const *lists[] = {command->parameters, command_shared_parameters(command)};
    for (int i = 0; i < COUNT(lists); i++)
        for (const Parameter *const *each = lists[i]; *each; each++) {
            if (command_parameter(command, (*each)->name) != *each)
                continue; /* the command has its own option of this name */
            usage_add_row(help, spelling(arena, *each), PARAMETER_COLUMN, (*each)->help, width);
            for (const Choice *choice = (*each)->choices; choice && choice->word; choice++)
                usage_add_row(help, arena_printf(arena, "    %s", choice->word), CHOICE_COLUMN,
                              choice->meaning, width);
        }
}

const char *usage_rule(Arena *arena, const Command *command)
{
    const Rule *rule = command->rule ? rules_find(command->rule) : NULL;
    return rule ? arena_printf(arena, "Rule %s: %s", rule->section, rule->text) : "";
}

void usage_add_command(Buffer *help, const char *lead, const Command *command, int width)
{
    Arena *arena = help->arena;
    usage_add_synopsis(help, lead, command, width);
    buffer_add(help, "\n");
    usage_add_paragraph(help, arena_printf(arena, "%s.", command->summary), width);
    if (command->noun_verb)
        buffer_printf(help, "It can also be spelled '%s'.\n", command->name);
    if (command->rule) {
        buffer_add(help, "\n");
        usage_add_paragraph(help, usage_rule(arena, command), width);
    }
    if (command->parameters[0] || *command_shared_parameters(command))
        buffer_add(help, "\n");
    usage_add_parameters(help, command, width);
}
