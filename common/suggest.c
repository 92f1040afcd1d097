/* Suggests commands for completion and for error messages. The noun and the verb are compared separately,
 * since whole lines are too much alike: "prices rtd" is only four edits from "price list". */
#include "common/suggest.h"

#include "common/text.h"

static Words words_of(Arena *arena, Suggestions suggestions)
{
    Words words = {0};
    EACH (const Choice, each, suggestions)
        PUSH(arena, words, each->word);
    return words;
}

Suggestions suggest_verbs(Arena *arena, const Command *table, const char *noun)
{
    Suggestions verbs = {0};
    EACH_COMMAND (command, table) {
        const char *verb = command_verb(command_spelling(command), noun);
        verb = verb ? verb : command_verb(command->name, noun);
        if (verb)
            PUSH(arena, verbs, (Choice){verb, command->summary});
    }
    return verbs;
}

/* A noun is described by its verbs, and a command of one word by its summary. */
static void add_noun(Arena *arena, Suggestions *nouns, const char *spelling, const char *summary)
{
    const char *noun = command_noun(arena, spelling), *verb = command_verb(spelling, noun);
    EACH (Choice, known, *nouns)
        if (text_same(known->word, noun)) {
            known->meaning = verb ? arena_printf(arena, "%s, %s", known->meaning, verb) : known->meaning;
            return;
        }
    PUSH(arena, *nouns, (Choice){noun, verb ? verb : summary});
}

static void add_older_names(Arena *arena, const Command *table, Suggestions *nouns)
{
    EACH_COMMAND (command, table)
        if (command->noun_verb)
            add_noun(arena, nouns, command->name, command->summary);
}

Suggestions suggest_nouns(Arena *arena, const Command *table, const char *typed)
{
    Suggestions nouns = {0};
    EACH_COMMAND (command, table)
        add_noun(arena, &nouns, command_spelling(command), command->summary);
    EACH (const Choice, noun, nouns)
        if (text_starts(noun->word, typed))
            return nouns;
    add_older_names(arena, table, &nouns);
    return nouns;
}

static Words first_words(Arena *arena, const Command *table)
{
    Suggestions nouns = suggest_nouns(arena, table, "");
    add_older_names(arena, table, &nouns);
    return words_of(arena, nouns);
}

static const char *nearest_verb(Arena *arena, const Command *table, const char *noun, const char *typed)
{
    Words verbs = words_of(arena, suggest_verbs(arena, table, noun));
    return names_nearest(typed, &verbs);
}

const char *suggest_noun_verb(Arena *arena, const Command *table, const char *first, const char *second)
{
    const char *swapped = arena_printf(arena, "%s %s", second, first);
    if (command_find(table, swapped))
        return swapped;
    Words all = first_words(arena, table), nouns = {0};
    EACH (const char *, noun, all)
        if (nearest_verb(arena, table, *noun, second))
            PUSH(arena, nouns, *noun);
    const char *noun = names_nearest(first, &nouns);
    return noun ? arena_printf(arena, "%s %s", noun, nearest_verb(arena, table, noun, second)) : NULL;
}

static bool is_group(const Command *table, const char *word)
{
    for (const CommandGroup *group = command_groups; group->name; group++)
        if (text_same(group->name, word))
            return command_find(table, group->commands->name) != NULL;
    return false;
}

void suggest_command(const Command *table, const char *first, const char *second, Error *error)
{
    Arena scratch = {0};
    Buffer choices = {.arena = &scratch};
    Words known = first_words(&scratch, table);
    if (!text_same(first, "help"))
        PUSH(&scratch, known, "help");
    Suggestions verbs = suggest_verbs(&scratch, table, first);
    EACH (const Choice, verb, verbs)
        buffer_join(&choices, ", ", arena_printf(&scratch, "%s %s", first, verb->word));
    const char *typed = arena_text(
        &scratch, error_excerpt(second ? arena_printf(&scratch, "%s %s", first, second) : first).text);
    const char *meant = second ? suggest_noun_verb(&scratch, table, first, second) : NULL;
    if (meant)
        error_set(error, ERROR_USAGE, "unknown command '%s'; did you mean '%s'?", typed, meant);
    else if (verbs.count && second)
        error_set(error, ERROR_USAGE, "unknown command '%s'; choose from %s", typed, choices.bytes);
    else if (verbs.count)
        error_set(error, ERROR_USAGE, "'%s' is not a whole command; choose from %s", first, choices.bytes);
    else if (is_group(table, first))
        error_set(error, ERROR_USAGE, "'%s' is a group of commands; 'help %s' lists them", first, first);
    else if (names_nearest(first, &known))
        names_unknown("command", first, &known, error);
    else
        error_set(error, ERROR_USAGE, "unknown command '%s'; 'help' lists the commands",
                  error_excerpt(first).text);
    error->kind = ERROR_USAGE;
    arena_free(&scratch);
}
