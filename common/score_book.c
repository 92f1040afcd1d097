/* Appends the score of a finished drill to the trainees' history file, and lists that file. */
#include "common/score_book.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "common/render.h"

static const Column columns[] = {{"played", COLUMN_TIME},
                                 {"trainee"},
                                 {"drill"},
                                 {"points", COLUMN_INTEGER},
                                 {"possible", COLUMN_INTEGER},
                                 {"met", COLUMN_INTEGER},
                                 {"objectives", COLUMN_INTEGER},
                                 {"attempt"}};

static const char *folder_of(Arena *arena)
{
    const char *folder = user_folder(arena, "XDG_STATE_HOME", ".local/state");
    return folder ? folder : ".";
}

static const char *path_of(Arena *arena)
{
    return arena_printf(arena, "%s/debriefs", folder_of(arena));
}

static void add_line(const cJSON *object, const char *trainee, Table *table)
{
    Cell cells[COUNT(columns)];
    for (int c = 0; c < COUNT(columns); c++) {
        const cJSON *value = cJSON_GetObjectItem(object, columns[c].name);
        double number = cJSON_IsNumber(value) ? clamp(value->valuedouble, 0, 1e11) : 0;
        cells[c] = columns[c].type == COLUMN_TIME ? cell_time(table->arena, (Instant)number)
                   : columns[c].type != COLUMN_TEXT
                       ? cell_number(number)
                       : cell_text(text_make_safe(
                             arena_text(table->arena, cJSON_IsString(value) ? value->valuestring : "")));
    }
    if (!trainee || text_same(trainee, cells[1].text))
        table_add(table, cells, COUNT(cells));
}

void score_book_list(const char *trainee, Table *table, Notes *notes)
{
    File file = {path_of(table->arena), ""};
    Error error;
    TABLE_START(table, columns);
    if (access(file.path, F_OK) == 0 && !file_read(table->arena, file.path, &file, &error))
        notes_add(notes, "%s", error.message);
    char *rest = arena_text(table->arena, file.bytes);
    for (int number = 1; rest; number++) {
        const char *line = text_trim(strsep(&rest, "\n"));
        cJSON *object = cJSON_Parse(line);
        if (cJSON_IsObject(object))
            add_line(object, trainee, table);
        else if (*line)
            notes_add(notes, "%s:%d: this line is damaged, and is skipped", file.path, number);
        cJSON_Delete(object);
    }
}

static bool append(const char *path, const char *line, Error *error)
{
    FILE *stream = fopen(path, "ae");
    bool written = stream && fputs(line, stream) >= 0;
    return (stream && fclose(stream) == 0 && written) || FAIL_AT(error, path, 0, "%s", strerror(errno));
}

bool score_book_add(const ScoreEntry *entry, Error *error)
{
    Arena scratch = {0};
    Table table = {&scratch};
    Buffer line = {.arena = &scratch};
    bool is_known = false;
    score_book_list(NULL, &table, &(Notes){&scratch});
    for (Row row = {&table}; row.index < table.rows.count; row.index++)
        is_known |= row_is(row, "attempt", entry->attempt);
    buffer_printf(&line,
                  "{\"played\":%lld,\"points\":%g,\"possible\":%g,\"met\":%g,\"objectives\":%g,\"attempt\":"
                  "\"%s\",\"trainee\":",
                  (long long)entry->played, entry->points, entry->possible, entry->met, entry->objectives,
                  entry->attempt);
    render_json_string(entry->trainee, &line);
    buffer_add(&line, ",\"drill\":");
    render_json_string(entry->drill, &line);
    buffer_add(&line, "}\n");
    bool ok = is_known ||
              (folder_create(folder_of(&scratch), error) && append(path_of(&scratch), line.bytes, error));
    arena_free(&scratch);
    return ok;
}
