#include "tui/console/completion.h"

#include <glob.h>
#include <string.h>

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

/* The first word of every command, or the second of those that start with `first`. */
static Candidates command_words(Arena *arena, const Command *table, const char *first, const char *typed)
{
    Candidates all = {0};
    for (int pass = 0; pass < 2; pass++)
        EACH_COMMAND (command, table) {
            Action action = action_of(table, command);
            const char *space = strchr(command->name, ' ');
            const char *head = arena_slice(arena, command->name, strcspn(command->name, " "));
            Choice *last = all.count ? &all.items[all.count - 1] : NULL;
            if (pass == 0 ? action != ACTION_BACKEND : action > ACTION_QUIT)
                continue;
            if (first && space && text_same(head, first))
                PUSH(arena, all, (Choice){space + 1, command->summary});
            else if (!first && space && last && text_same(last->word, head))
                last->meaning = arena_printf(arena, "%s, %s", last->meaning, space + 1);
            else if (!first)
                PUSH(arena, all, (Choice){head, space ? space + 1 : command->summary});
        }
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

/* Where the last word starts: after the last blank outside quotes. */
static size_t last_word_start(Arena *arena, const char *line)
{
    Words ignored;
    size_t from = strlen(line);
    while (from > 0 && (line[from - 1] != ' ' ||
                        !words_split(arena, arena_slice(arena, line, from), &ignored, &(Error){0})))
        from--;
    return from;
}

LineCompletion complete_line(const Completer *completer, const Command *table, const char *line)
{
    Arena *arena = completer->arena;
    LineCompletion completion = {.from = last_word_start(arena, line)};
    const char *typed = line + completion.from + strspn(line + completion.from, "\"'");
    Words words;
    Error ignored;
    int used = 0;
    words_split(arena, arena_slice(arena, line, completion.from), &words, &ignored);
    Request so_far = {arena, words.count ? request_command(table, &words, &used, &ignored) : NULL};
    completion.command = so_far.command;
    if (!so_far.command) {
        if (words.count < 2)
            completion.candidates = command_words(arena, table, words.count ? words.items[0] : NULL, typed);
        return completion;
    }
    request_read(&so_far, &words, used, &ignored);
    const Parameter *awaited = awaited_parameter(&so_far, &words, typed);
    completion.candidates =
        awaited ? complete_value(completer, awaited, typed) : option_words(arena, &so_far, typed);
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
