/* Splits a script into lines, and parses the time and the command of each. Nothing is run here. */
#include "backend/formats/script.h"

#include <ctype.h>
#include <string.h>

#include "common/stamp.h"
#include "common/text.h"
#include "common/words.h"

bool script_take_time(Arena *arena, Words *words, Window allowed, Instant *time, Error *error)
{
    if (!words->count)
        return FAIL(error, "a time is missing");
    int count = 1 + (words->count > 1 && isdigit((unsigned char)words->items[1][0]));
    const char *text =
        count > 1 ? arena_printf(arena, "%s %s", words->items[0], words->items[1]) : words->items[0];
    *words = (Words){words->items + count, words->count - count};
    return time_parse(text, allowed.from, time, error) &&
           ((*time >= allowed.from && *time <= allowed.to) ||
            FAIL(error, "%s is not from %s to %s; lines go in order of time, within the case or the drill",
                 time_label(*time).text, time_label(allowed.from).text, time_label(allowed.to).text));
}

static bool read_step(Arena *arena, const char *line, Window allowed, ScriptStep *step, Error *error)
{
    Words command;
    if (!words_of_script(arena, line, &command, error) ||
        !script_take_time(arena, &command, allowed, &step->time, error))
        return false;
    if (!command.count)
        return FAIL(error, "there is no command after the time");
    if (!request_parse(arena, commands, &command, &step->request, error) ||
        !request_attach(&step->request, &(Notes){arena}, error))
        return false;
    return step->request.command->kind != COMMAND_CLOCK ||
           FAIL(error, "%s has no place in a script, because the times of its lines move the clock",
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
