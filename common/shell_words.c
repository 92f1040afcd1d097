#include "common/shell_words.h"

#include <stdio.h>
#include <string.h>

#include "common/drill_book.h"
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

static void offer_options(Offer *offers, const Parameter *const *each)
{
    for (; *each; each++)
        if (!(*each)->positional)
            offer(offers, arena_printf(offers->arena, "--%s", (*each)->name));
}

/* `words` are those of the command so far, without options. */
static void offer_words(Offer *offers, const Command *table, const Words *words)
{
    int used = 0;
    const Command *found = request_command(table, words, &used, &(Error){0});
    EACH_COMMAND (command, table) {
        const char *space = strchr(command->name, ' '),
                   *first = arena_slice(offers->arena, command->name, strcspn(command->name, " "));
        if (!words->count || (words->count == 1 && space && text_same(first, words->items[0])))
            offer(offers, words->count ? space + 1 : first);
    }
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
        for (int i = 0; command && i < 2; i++)
            offer_options(&offers, i ? command_shared_parameters(command) : command->parameters);
        if (program)
            offer_options(&offers, program->parameters);
    } else {
        offer_words(&offers, table, &words);
    }
    return fflush(stdout) == 0;
}
