/* Finds the user's own and the bundled drills, and splits a drill file into its settings and sections. */
#include "common/drill_book.h"

#include <glob.h>
#include <string.h>

#include "common/text.h"

#define ENDING ".drill"

const Choice drill_settings[] = {{"title"}, {"teaches"}, {"case"},  {"changes"},
                                 {"start"}, {"end"},     {"speed"}, {0}};

static bool split_setting(char *line, DrillLine *setting, Error *error)
{
    char *value = line;
    setting->name = text_trim(strsep(&value, "="));
    if (value && strstr(value, " # "))
        *strstr(value, " # ") = '\0';
    setting->text = value ? text_trim(value) : "";
    return *setting->text || FAIL(error, "expected name = value, or a section such as [events]");
}

static bool take_line(Arena *arena, char *line, DrillLine entry, int *part, DrillText *text, Error *error)
{
    static const Choice parts[] = {{"grid"}, {"briefing"}, {"events"}, {"objectives"}, {"reference"}, {0}};
    int key = 0;
    if (*line == '[' && text_ends(line, "]"))
        return choice_require(parts, "section", text_trim(arena_slice(arena, line + 1, strlen(line) - 2)),
                              part, error);
    if (*line == '#' || (!*line && *part != DRILL_BRIEFING))
        return true;
    entry.text = line;
    if (*part <= DRILL_GRID && !split_setting(line, &entry, error))
        return false;
    if (*part >= 0) {
        PUSH(arena, text->parts[*part], entry);
        return true;
    }
    if (!choice_require(drill_settings, "setting", entry.name, &key, error))
        return false;
    if (text->settings[key].text)
        return FAIL(error, "%s is set twice", drill_settings[key].word);
    text->settings[key] = entry;
    return true;
}

bool drill_split(Arena *arena, const File *file, DrillText *text, Error *error)
{
    static const DrillSetting needed[] = {DRILL_TITLE, DRILL_START, DRILL_END};
    char *rest = file_text(arena, file, error);
    int part = -1;
    *text = (DrillText){0};
    if (!rest)
        return false;
    for (DrillLine entry = {1}; rest; entry.line++)
        if (!take_line(arena, text_trim(text_make_safe(strsep(&rest, "\n"))), entry, &part, text, error))
            return FAILED_AT(error, file->path, entry.line);
    for (int i = 0; i < COUNT(needed); i++)
        if (!text->settings[needed[i]].text)
            return FAIL_AT(error, file->path, 1,
                           "a drill needs a line %s = ... before its first section; see gridcon-drill(5)",
                           drill_settings[needed[i]].word);
    return true;
}

typedef struct {
    Names names;
    Words paths;
} Shelf;

static void add_folder(Arena *arena, const char *folder, Shelf *shelf)
{
    glob_t found = {0};
    if (!folder || glob(arena_printf(arena, "%s/drills/*" ENDING, folder), GLOB_NOESCAPE, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = basename(found.gl_pathv[i]);
        if (names_add(&shelf->names, arena,
                      text_make_safe(arena_slice(arena, name, strlen(name) - strlen(ENDING)))))
            PUSH(arena, shelf->paths, arena_text(arena, found.gl_pathv[i]));
    }
    globfree(&found);
}

static Shelf gather(Arena *arena)
{
    Shelf shelf = {0};
    add_folder(arena, user_folder(arena, "XDG_DATA_HOME", ".local/share"), &shelf);
    add_folder(arena, bundled_folder(arena), &shelf);
    return shelf;
}

bool drill_find(Arena *arena, const char *name, File *file, Error *error)
{
    if (strchr(name, '/') || strchr(name, '.'))
        return file_read(arena, name, file, error);
    Shelf shelf = gather(arena);
    int found = 0;
    return names_require(&shelf.names, "drill", name, &found, error) && shelf.paths.items &&
           file_read(arena, shelf.paths.items[found], file, error);
}

/* The tutorial drill is listed first. */
void drill_list(Table *table, Notes *notes)
{
    static const Column columns[] = {{"name"}, {"title"}, {"start"}, {"end"}, {"teaches"}};
    Shelf shelf = gather(table->arena);
    int guided = names_find(&shelf.names, "first-shift");
    TABLE_START(table, columns);
    for (int turn = guided < 0 ? 0 : -1; shelf.paths.count && turn < shelf.paths.count; turn++) {
        int i = turn < 0 ? guided : turn;
        File file;
        DrillText text;
        Error error;
        if (turn == guided)
            continue;
        if (file_read(table->arena, shelf.paths.items[i], &file, &error) &&
            drill_split(table->arena, &file, &text, &error))
            TABLE_ADD(table, cell_text(shelf.names.list.items[i]), cell_text(text.settings[DRILL_TITLE].text),
                      cell_text(text.settings[DRILL_START].text), cell_text(text.settings[DRILL_END].text),
                      cell_text(text.settings[DRILL_TEACHES].text));
        else
            notes_add(notes, "%s", error.message);
    }
}
