#include "backend/formats/script.h"

#include <ctype.h>
#include <string.h>

#include "common/stamp.h"
#include "common/text.h"
#include "common/words.h"

/* Drops a comment, and --yes, which a line copied from a shell may have. */
static Words command_words(Arena *arena, const Words *words, int first)
{
    Words kept = {0};
    for (int i = first; i < words->count && strcmp(words->items[i], "#") != 0; i++)
        if (strcmp(words->items[i], "--yes") != 0)
            PUSH(arena, kept, words->items[i]);
    return kept;
}

static bool read_step(Arena *arena, const char *line, Window allowed, ScriptStep *step, Error *error)
{
    Words words;
    if (!words_split(arena, line, &words, error))
        return false;
    bool dated = words.count > 1 && isdigit((unsigned char)words.items[1][0]);
    const char *time = dated ? arena_printf(arena, "%s %s", words.items[0], words.items[1]) : words.items[0];
    Words command = command_words(arena, &words, 1 + dated);
    if (!time_parse(time, allowed.from, &step->time, error))
        return false;
    if (step->time < allowed.from || step->time > allowed.to)
        return FAIL(error, "%s is not from %s to %s; lines go in order of time, within the case",
                    time_label(step->time).text, time_label(allowed.from).text, time_label(allowed.to).text);
    if (!command.count)
        return FAIL(error, "there is no command after the time");
    if (!request_parse(arena, commands, &command, &step->request, error) ||
        !request_attach(&step->request, &(Notes){arena}, error))
        return false;
    return step->request.command->kind != COMMAND_CLOCK ||
           FAIL(error, "%s has no place in a script, whose times move the clock",
                step->request.command->name);
}

bool script_read(Arena *arena, const File *file, Window span, Script *script, Error *error)
{
    char *rest = file_text(arena, file, error);
    *script = (Script){0};
    if (!rest)
        return false;
    for (ScriptStep step = {1}; rest; step.line++) {
        const char *line = text_trim(strsep(&rest, "\n"));
        if (!*line || *line == '#')
            continue;
        if (!read_step(arena, line, span, &step, error))
            return FAILED_AT(error, file->path, step.line);
        span.from = step.time;
        PUSH(arena, *script, step);
    }
    return true;
}
