/* Reads and appends to the prompt's history file, which has one command on each line. */
#include "tui/console/history.h"

#include <stdio.h>
#include <string.h>

#include "common/file.h"
#include "common/text.h"

enum { KEPT_LINES = 500 };

static const char *path_of(const History *history)
{
    return arena_printf(history->arena, "%s/history", history->folder);
}

static void drop_oldest(History *history)
{
    Buffer kept = {.arena = history->arena};
    history->lines.items += history->lines.count - KEPT_LINES;
    history->lines.count = history->lines.capacity = KEPT_LINES;
    EACH (const char *, line, history->lines)
        buffer_printf(&kept, "%s\n", *line);
    file_write(path_of(history), kept.bytes, kept.length, &(Error){0});
}

History history_load(Arena *arena)
{
    History history = {arena, user_folder(arena, "XDG_STATE_HOME", ".local/state")};
    File file;
    Error ignored;
    char *rest = history.folder && file_read(arena, path_of(&history), &file, &ignored)
                     ? file_text(arena, &file, &ignored)
                     : NULL;
    for (char *line; (line = strsep(&rest, "\n"));)
        if (*line)
            PUSH(arena, history.lines, text_make_safe(line));
    if (history.lines.count > 2 * KEPT_LINES)
        drop_oldest(&history);
    return history;
}

void history_add(History *history, const char *line)
{
    if (history->lines.count && strcmp(history->lines.items[history->lines.count - 1], line) == 0)
        return;
    PUSH(history->arena, history->lines, arena_text(history->arena, line));
    FILE *file =
        history->folder && folder_create(history->folder, &(Error){0}) ? fopen(path_of(history), "ae") : NULL;
    if (file) {
        fprintf(file, "%s\n", line);
        fclose(file);
    }
}
