/* Splits a batch into lines, parses the command of each, and refuses those that no batch can hold. */
#include "backend/formats/batch_file.h"

#include <string.h>

#include "common/access.h"
#include "common/text.h"
#include "common/words.h"

static bool check_command(const Command *command, Error *error)
{
    const char *name = command_spelling(command);
    if (command->is_batch)
        return FAIL(error, "a batch cannot hold another batch; put that one's lines here instead");
    if (command->kind == COMMAND_CLOCK)
        return FAIL(error, "%s is a clock command, and a batch is given at one moment", name);
    if (command->kind == COMMAND_QUERY)
        return FAIL(error, "%s only shows something, and a batch holds actions", name);
    return (!command->sends_bytes && command->roles != ROLE(ADMIN) && !command_verb(name, "study")) ||
           FAIL(error, "%s is not an action on the grid or its markets, so give it by itself", name);
}

/* The options that every action takes say how it is previewed and confirmed, which a batch does as a whole.
 */
static bool check_options(const Request *request, Error *error)
{
    for (const Parameter *const *each = command_shared_parameters(request->command); *each; each++)
        EACH (const Argument, argument, request->arguments)
            if (argument->parameter == *each)
                return FAIL(error, "--%s is for the batch as a whole, and not for one of its lines",
                            (*each)->name);
    return true;
}

static bool read_line(Arena *arena, const char *line, Words *attached, Request *request, Error *error)
{
    Words words;
    if (!words_of_script(arena, line, &words, error) ||
        !request_parse(arena, commands, &words, request, error) || !check_command(request->command, error) ||
        !check_options(request, error))
        return false;
    if (!attached->count || !command_parameter(request->command, "content") ||
        request_text(request, "content"))
        return true;
    attached->count--;
    return request_add(request, "content", *attached->items++, error);
}

bool batch_file_read(Arena *arena, const File *file, Words attached, Batch *batch, Error *error)
{
    char *rest = file_text(arena, file, error);
    *batch = (Batch){file->path};
    if (!rest)
        return false;
    for (BatchLine line = {1}; rest; line.number++) {
        const char *text = text_trim(strsep(&rest, "\n"));
        if (!*text || *text == '#')
            continue;
        if (batch->lines.count == MOST_BATCH_LINES)
            return FAIL_AT(error, file->path, line.number, "a batch can hold at most %d actions",
                           MOST_BATCH_LINES);
        if (!read_line(arena, text, &attached, &line.request, error))
            return FAILED_AT(error, file->path, line.number);
        PUSH(arena, batch->lines, line);
    }
    if (attached.count)
        return FAIL_AT(error, file->path, 0, "more files are attached than its lines name");
    return batch->lines.count || FAIL_AT(error, file->path, 0, "this batch has no command");
}
