/* Finds and draws the completions for a field of a form, or for the end of a line at the prompt. */
#include "tui/console/completion.h"

#include <glob.h>
#include <string.h>

#include "common/help_pages.h"
#include "common/words.h"
#include "tui/input/actions.h"

enum { MOST_CANDIDATES = 500 };

typedef enum { SAME, STARTS, HOLDS, UNLIKE } Likeness;

static Likeness likeness_of(const char *word, const char *typed)
{
    if (text_starts(word, typed))
        return word[strlen(typed)] ? STARTS : SAME;
    return strcasestr(word, typed) ? HOLDS : UNLIKE;
}

static Candidates matching(Arena *arena, const Candidates *all, const char *typed)
{
    Candidates found = {0};
    for (Likeness likeness = SAME; likeness < UNLIKE; likeness++)
        EACH (const Choice, each, *all)
            if (found.count < MOST_CANDIDATES && likeness_of(each->word, typed) == likeness)
                PUSH(arena, found, *each);
    return found;
}

static Candidates file_names(Arena *arena, const char *typed)
{
    Candidates found = {0};
    glob_t matches = {0};
    bool any = glob(arena_printf(arena, "%s*", typed), GLOB_MARK, NULL, &matches) == 0;
    for (size_t i = 0; any && i < matches.gl_pathc && i < MOST_CANDIDATES; i++)
        if (text_is_safe(matches.gl_pathv[i]))
            PUSH(arena, found, (Choice){arena_text(arena, matches.gl_pathv[i])});
    globfree(&matches);
    return found;
}

Candidates complete_value(const Completer *completer, const Parameter *parameter, const char *typed)
{
    Arena *arena = completer->arena;
    Candidates all = {0};
    for (const Choice *choice = parameter->choices; choice && choice->word; choice++)
        PUSH(arena, all, *choice);
    if (parameter->kind == VALUE_FLAG) {
        PUSH(arena, all, (Choice){"yes"});
        PUSH(arena, all, (Choice){"no"});
    }
    if (parameter->kind == VALUE_PATH && *typed)
        return file_names(arena, typed);
    if (parameter->kind == VALUE_NAME || parameter->kind == VALUE_SHARE) {
        const Table *names = link_names(completer->link, parameter->names, completer->generation);
        for (int r = 0; r < names->rows.count && names->column_count >= 2; r++) {
            const Cell *cells = names->rows.items[r];
            const char *name = cells[0].text ? cells[0].text : "";
            PUSH(arena, all,
                 (Choice){parameter->kind == VALUE_SHARE ? arena_printf(arena, "%s=", name) : name,
                          cells[1].text});
        }
    }
    return matching(arena, &all, typed);
}

/* Returns the nouns of the backend's commands, then those of the console's actions that are worth typing. */
static Candidates first_words(Arena *arena, const Command *table, const char *typed)
{
    Candidates all = suggest_nouns(arena, commands, typed);
    for (const Command *action = table; action_of(table, action) <= ACTION_QUIT; action++)
        PUSH(arena, all, (Choice){action->name, action->summary});
    return matching(arena, &all, typed);
}

static Candidates option_words(Arena *arena, const Request *so_far, const char *typed)
{
    const Parameter *const *lists[] = {so_far->command->parameters,
                                       command_shared_parameters(so_far->command)};
    Candidates all = {0};
    for (int i = 0; i < COUNT(lists); i++)
        for (const Parameter *const *each = lists[i]; *each; each++)
            if (!(*each)->positional &&
                ((*each)->kind == VALUE_SHARE || !request_text(so_far, (*each)->name)))
                PUSH(arena, all, (Choice){arena_printf(arena, "--%s", (*each)->name), (*each)->help});
    return matching(arena, &all, typed);
}

/* The parameter that the next word is the value of, or NULL. */
static const Parameter *awaited_parameter(const Request *so_far, const Words *words, const char *typed)
{
    const char *last = words->items[words->count - 1];
    const Parameter *option = text_starts(last, "--") ? command_parameter(so_far->command, last + 2) : NULL;
    if (option && option->kind != VALUE_FLAG)
        return option;
    for (const Parameter *const *each = so_far->command->parameters; *each && *typed != '-'; each++)
        if ((*each)->positional && !request_text(so_far, (*each)->name))
            return *each;
    return NULL;
}

/* Returns what can follow the words of a known command: an operand, an option or an option's value. */
static Candidates arguments(const Completer *completer, Request *so_far, const Words *words, int used,
                            const char *typed)
{
    request_read(so_far, words, used, &(Error){0});
    const Parameter *awaited = awaited_parameter(so_far, words, typed);
    return awaited ? complete_value(completer, awaited, typed)
                   : option_words(completer->arena, so_far, typed);
}

LineCompletion complete_line(const Completer *completer, const Command *table, const char *line)
{
    Arena *arena = completer->arena;
    LineCompletion completion = {.from = words_last_start(line)};
    const char *typed = line + completion.from + strspn(line + completion.from, "\"'");
    Words words;
    int used = 0;
    words_split(arena, arena_slice(arena, line, completion.from), &words, &(Error){0});
    if (!words.count) {
        completion.candidates = first_words(arena, table, typed);
        return completion;
    }
    Request so_far = {arena, request_command(table, &words, &used, &(Error){0})};
    Candidates next = words.count == 1 ? suggest_verbs(arena, table, words.items[0]) : (Candidates){0};
    if (so_far.command && action_of(table, so_far.command) == ACTION_HELP && words.count <= 2)
        next = help_topics(arena, table, words.count == 2 ? words.items[1] : NULL, typed);
    completion.command = so_far.command;
    Candidates more = so_far.command ? arguments(completer, &so_far, &words, used, typed) : (Candidates){0};
    EACH (const Choice, each, more)
        PUSH(arena, next, *each);
    completion.candidates = next.count > more.count ? matching(arena, &next, typed) : more;
    return completion;
}

bool candidates_are_sure(const Candidates *candidates, const char *typed)
{
    const Choice *items = candidates->items;
    return candidates->count == 1 ||
           (text_starts(items[0].word, typed) && !text_starts(items[1].word, typed));
}

void candidates_draw(Canvas *canvas, Rect rect, const Candidates *candidates, int chosen)
{
    int first = max_int(0, chosen - rect.height + 1), end = min_int(candidates->count, first + rect.height),
        width = 0;
    for (int i = first; i < end; i++)
        width = max_int(width, text_width(candidates->items[i].word));
    for (int i = first; i < end; i++) {
        const Choice *choice = &candidates->items[i];
        Rect line = rect_line(rect, i - first);
        if (i == end - 1 && end < candidates->count)
            canvas_write_right(canvas, &line, STYLE(QUIET), " more ↓");
        canvas_write(canvas, &line, (Style){.reversed = i == chosen}, choice->word);
        canvas_write(canvas, &line, STYLE(QUIET),
                     arena_printf(&canvas->frame, "%*s%s", width + 2 - text_width(choice->word), "",
                                  choice->meaning ? choice->meaning : ""));
    }
}
