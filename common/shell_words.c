/* Answers `--complete`, which the scripts in packaging/ call to complete a command line in bash and zsh. */
#include "common/shell_words.h"

#include <stdio.h>
#include <string.h>

#include "common/drill_book.h"
#include "common/help_pages.h"
#include "common/request.h"
#include "common/text.h"

typedef struct {
    Arena *arena;
    const char *begun;
    Names offered;
} Offer;

static void offer(Offer *offers, const char *word)
{
    if (text_starts(word, offers->begun) && names_add(&offers->offered, offers->arena, word))
        puts(word);
}

static void offer_values(Offer *offers, const Parameter *parameter)
{
    Table drills = {offers->arena};
    if (text_same(parameter->name, "drill"))
        drill_list(&drills, &(Notes){offers->arena});
    for (Row row = {&drills, 0}; row.index < drills.rows.count; row.index++)
        offer(offers, row_text(row, "name"));
    for (const Choice *choice = parameter->choices; choice && choice->word; choice++)
        offer(offers, choice->word);
    if (parameter->kind == VALUE_PATH && !offers->offered.list.count)
        puts(":files");
}

static void offer_options(Offer *offers, const Command *command)
{
    Words options = {0};
    if (command)
        command_options(offers->arena, command, &options);
    EACH (const char *, option, options)
        offer(offers, *option);
}

/* Returns the nouns, verbs or topics of help that can follow `words`. */
static Suggestions next_words(const Offer *offers, const Command *table, const Words *words)
{
    Arena *arena = offers->arena;
    if (!words->count) {
        Suggestions nouns = suggest_nouns(arena, table, offers->begun);
        PUSH(arena, nouns, (Choice){"help"});
        return nouns;
    }
    if (!text_same(words->items[0], "help"))
        return words->count == 1 ? suggest_verbs(arena, table, words->items[0]) : (Suggestions){0};
    if (words->count > 2)
        return (Suggestions){0};
    const char *noun = words->count == 2 ? words->items[1] : NULL;
    return noun || table == commands ? help_topics(arena, table, noun, offers->begun)
                                     : suggest_nouns(arena, table, offers->begun);
}

/* `words` are those of the command so far, without its options. */
static void offer_words(Offer *offers, const Command *table, const Words *words)
{
    int used = 0;
    const Command *found = request_command(table, words, &used, &(Error){0});
    Suggestions next = next_words(offers, table, words);
    EACH (const Choice, each, next)
        offer(offers, each->word);
    for (const Parameter *const *each = found ? found->parameters : NULL; each && *each; each++)
        if ((*each)->positional && (used++ == words->count || ((*each)->repeats && used <= words->count)))
            offer_values(offers, *each);
}

bool shell_words_print(Arena *arena, const Command *table, const Command *program, const Words *typed)
{
    Offer offers = {arena, typed->count ? typed->items[typed->count - 1] : ""};
    Words words = {0};
    const Command *command = NULL;
    const Parameter *wanting = NULL;
    for (int i = 0; i + 1 < typed->count; i++) {
        const char *word = typed->items[i];
        const Parameter *option = NULL;
        if (!wanting && text_starts(word, "--")) {
            option = command ? command_parameter(command, word + 2) : NULL;
            option = option || !program ? option : command_parameter(program, word + 2);
        } else if (!wanting) {
            PUSH(arena, words, word);
            command = request_command(table, &words, &(int){0}, &(Error){0});
        }
        wanting = option && option->kind != VALUE_FLAG ? option : NULL;
    }
    if (wanting) {
        offer_values(&offers, wanting);
    } else if (*offers.begun == '-') {
        offer_options(&offers, command);
        offer_options(&offers, program);
    } else {
        offer_words(&offers, table, &words);
    }
    return fflush(stdout) == 0;
}
