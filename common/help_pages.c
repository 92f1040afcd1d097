/* Writes the pages of help from the command table and its groups. */
#include "common/help_pages.h"

#include "common/request.h"
#include "common/usage.h"

enum { COMMAND_COLUMN = 24, EVERYDAY_COLUMN = 19, GROUP_COLUMN = 14 };

static void add_heading(HelpPage *page, const char *heading)
{
    if (page->text.length)
        buffer_add(&page->text, "\n");
    usage_add_paragraph(&page->text, heading, page->width);
}

static void add_command_row(HelpPage *page, const Command *command)
{
    const char *meaning = command->summary;
    if (command->noun_verb)
        meaning = arena_printf(page->text.arena, "%s [also: %s]", meaning, command->name);
    usage_add_row(&page->text, command_spelling(command), COMMAND_COLUMN, meaning, page->width);
}

static void add_group(HelpPage *page, const CommandGroup *group)
{
    add_heading(page, arena_printf(page->text.arena, "%s: %s", group->name, group->summary));
    for (const Command *command = group->commands; command->name; command++)
        add_command_row(page, command);
}

static void add_everything(HelpPage *page)
{
    for (const CommandGroup *group = command_groups; group->name; group++)
        add_group(page, group);
    if (page->table == commands)
        return;
    add_heading(page, "The console's own commands, for the prompt and for keymaps");
    for (const Command *command = page->table; command->name; command++)
        add_command_row(page, command);
}

void help_add_overview(HelpPage *page)
{
    static const Choice ways[] = {{"help GROUP", "The commands of a group, such as emergency"},
                                  {"help NOUN", "The verbs of a noun, such as ed"},
                                  {"help COMMAND", "A command's operands, options and tariff rule"},
                                  {"help all", "Every command"}};
    Buffer *text = &page->text;
    add_heading(page, "Everyday commands:");
    EACH_COMMAND (command, commands)
        if (command->is_everyday)
            usage_add_row(text, command_spelling(command), EVERYDAY_COLUMN, command->summary, page->width);
    add_heading(page, "Groups of commands:");
    for (const CommandGroup *group = command_groups; group->name; group++)
        usage_add_row(text, group->name, GROUP_COLUMN, group->summary, page->width);
    add_heading(page, "More help:");
    for (int i = 0; i < COUNT(ways); i++)
        usage_add_row(text, arena_printf(text->arena, "%s%s", page->lead, ways[i].word), COMMAND_COLUMN,
                      ways[i].meaning, page->width);
}

/* Lists the commands that start with `noun`, unless the only one is `described` already. */
static bool add_verbs(HelpPage *page, const char *noun, const Command *described)
{
    LIST(const Command *) found = {0};
    EACH_COMMAND (command, page->table)
        if (command_verb(command_spelling(command), noun) || command_verb(command->name, noun))
            PUSH(page->text.arena, found, command);
    if (!found.count || (found.count == 1 && found.items[0] == described))
        return false;
    add_heading(page, arena_printf(page->text.arena, "Commands that start with '%s':", noun));
    EACH (const Command *, command, found)
        add_command_row(page, *command);
    return true;
}

static const CommandGroup *find_group(const char *name)
{
    for (const CommandGroup *group = command_groups; group->name; group++)
        if (text_same(group->name, name))
            return group;
    return NULL;
}

Suggestions help_topics(Arena *arena, const Command *table, const char *noun, const char *typed)
{
    if (noun)
        return suggest_verbs(arena, table, noun);
    Suggestions topics = {0}, nouns = suggest_nouns(arena, table, typed);
    for (const CommandGroup *group = command_groups; group->name; group++)
        PUSH(arena, topics, (Choice){group->name, group->summary});
    PUSH(arena, topics, (Choice){"all", "Every command"});
    EACH (const Choice, each, nouns)
        if (!find_group(each->word))
            PUSH(arena, topics, *each);
    return topics;
}

/* Replaces the error about an unknown command, if the word is close to the name of a topic. */
static bool suggest_topic(const HelpPage *page, const char *word, Error *error)
{
    Arena *arena = page->text.arena;
    Suggestions topics = help_topics(arena, page->table, NULL, word);
    Words names = {0};
    EACH (const Choice, topic, topics)
        PUSH(arena, names, topic->word);
    const char *nearest = names_nearest(word, &names);
    if (nearest)
        error_set(error, ERROR_USAGE, "there is no help on '%s'; did you mean '%s'?", word, nearest);
    return false;
}

static bool add_pages(HelpPage *page, const Words *words, bool prefers_command, Error *error)
{
    const char *first = words->items[0];
    bool is_one_word = words->count == 1 || words->items[1][0] == '-';
    const Command *command = request_command(page->table, words, &(int){0}, error);
    const CommandGroup *group = is_one_word && !(command && prefers_command) ? find_group(first) : NULL;
    if (group)
        add_group(page, group);
    if (command) {
        buffer_add(&page->text, group ? "\n" : "");
        usage_add_command(&page->text, arena_printf(page->text.arena, "usage: %s", page->lead), command,
                          page->width);
    }
    bool has_verbs = is_one_word && add_verbs(page, first, command);
    return group || command || has_verbs || (is_one_word && suggest_topic(page, first, error));
}

bool help_add_topic(HelpPage *page, const Words *topic, Error *error)
{
    if (topic->count > 1 || !text_same(topic->items[0], "all"))
        return add_pages(page, topic, false, error);
    add_everything(page);
    return true;
}

bool help_add_command(HelpPage *page, const Words *words, Error *error)
{
    return add_pages(page, words, true, error);
}
