/* Every command that is journalled has a sentence, and each sentence names only values that exist. */
#include "backend/handlers/sentences/templates.h"
#include "tests/unit/test.h"

static bool has_template(const Command *command)
{
    for (const CommandTemplate *each = command_templates; each->command; each++)
        if (strcmp(each->command, command->name) == 0)
            return true;
    return false;
}

static void assert_names_exist(Arena *arena, const Command *command, const char *template)
{
    for (const char *brace = strchr(template, '{'); brace; brace = strchr(brace + 1, '{')) {
        const char *name = arena_slice(arena, brace + 1, strcspn(brace + 1, "}"));
        ck_assert_msg(fact_exists(command, name), "'%s' names {%s}, which does not exist", template, name);
    }
}

TEST(every_command_that_is_journalled_has_a_sentence)
{
    EACH_COMMAND (command, commands)
        ck_assert_msg(command->kind == COMMAND_QUERY || has_template(command),
                      "%s needs a row in backend/handlers/sentences/templates.c", command->name);
}

TEST(a_sentence_names_only_facts_and_the_parameters_of_its_command)
{
    for (const CommandTemplate *each = command_templates; each->command; each++) {
        const Command *command = command_find(commands, each->command);
        ck_assert_msg(command, "there is no command %s", each->command);
        assert_names_exist(arena, command, each->rest);
    }
}

TEST(every_kind_of_record_in_a_handover_has_a_sentence)
{
    for (RecordKind kind = 0; kind < RECORD_KIND_COUNT; kind++) {
        if (record_is_disturbance(kind))
            continue;
        ck_assert_msg(record_templates[kind], "a %s has no sentence", record_kinds[kind].meaning);
        assert_names_exist(arena, command_find(commands, "handover"), record_templates[kind]);
    }
}
