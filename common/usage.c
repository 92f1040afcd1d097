#include "common/usage.h"

#include "common/rules.h"
#include "common/text.h"

static const char *spelling(Arena *arena, const Parameter *parameter)
{
    if (parameter->positional)
        return parameter->placeholder;
    if (parameter->kind == VALUE_FLAG)
        return arena_printf(arena, "--%s", parameter->name);
    return arena_printf(arena, "--%s %s", parameter->name, parameter->placeholder);
}

const char *usage_line(Arena *arena, const Command *command)
{
    Buffer line = {.arena = arena};
    buffer_add(&line, command->name);
    for (const Parameter *const *each = command->parameters; *each; each++) {
        const Parameter *parameter = *each;
        bool follows_alternative = each > command->parameters && each[-1]->alternative;
        buffer_add(&line, parameter->alternative && follows_alternative ? "|" : " ");
        if (parameter->alternative && each[1] && each[1]->alternative)
            buffer_printf(&line, "--%s", parameter->name);
        else if (parameter->required || parameter->alternative)
            buffer_add(&line, spelling(arena, parameter));
        else
            buffer_printf(&line, "[%s]%s", spelling(arena, parameter),
                          parameter->kind == VALUE_SHARE ? "..." : "");
    }
    return buffer_text(&line);
}

static void describe(const Parameter *const *parameters, Buffer *help)
{
    for (; *parameters; parameters++) {
        buffer_printf(help, "  %-22s %s\n", spelling(help->arena, *parameters), (*parameters)->help);
        for (const Choice *choice = (*parameters)->choices; choice && choice->word; choice++)
            buffer_printf(help, "      %-24s %s\n", choice->word, choice->meaning);
    }
}

const char *usage_parameters(Arena *arena, const Command *command)
{
    Buffer help = {.arena = arena};
    describe(command->parameters, &help);
    describe(command_shared_parameters(command), &help);
    return buffer_text(&help);
}

const char *usage_rule(Arena *arena, const Command *command)
{
    const Rule *rule = command->rule ? rules_find(command->rule) : NULL;
    return rule ? arena_printf(arena, "Rule %s: %s", rule->section, rule->text) : "";
}

const char *usage_help(Arena *arena, const Command *command)
{
    enum { WIDTH = 78 };
    Buffer help = {.arena = arena};
    buffer_printf(&help, "%s\n\n%s.\n\n", usage_line(arena, command), command->summary);
    Words rule = command->rule ? text_wrap(arena, usage_rule(arena, command), WIDTH) : (Words){0};
    EACH (const char *, line, rule)
        buffer_printf(&help, "%s\n%s", *line, line == &rule.items[rule.count - 1] ? "\n" : "");
    buffer_add(&help, usage_parameters(arena, command));
    return buffer_text(&help);
}
