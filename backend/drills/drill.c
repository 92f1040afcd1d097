/* Reads a drill file, and checks its settings, events and objectives against its case before it is played. */
#include "backend/drills/drill.h"

#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include "backend/formats/script.h"
#include "backend/formats/source.h"
#include "backend/grid/limits.h"
#include "backend/operations/outage.h"
#include "common/drill_book.h"
#include "common/stamp.h"
#include "common/words.h"

#define LONGEST_DRILL (2 * FULL_DAY)

static int find_word(Words words, const char *word)
{
    int place = 0;
    while (place < words.count && !text_same(words.items[place], word))
        place++;
    return place;
}

static Words words_from(Words words, int first)
{
    return first < words.count ? (Words){words.items + first, words.count - first} : (Words){words.items};
}

/* Checks what can be checked without running the command: that a name is in the case, and that a time
 * parses. */
static bool check_argument(const Drill *drill, const Argument *argument, Error *error)
{
    const Case *grid = drill->scope.grid;
    const Parameter *parameter = argument->parameter;
    const char *value = argument->value;
    if (parameter->kind == VALUE_TIME)
        return time_parse(value, drill->span.from, &(Instant){0}, error) ||
               FAILED_AT(error, parameter->name, 0);
    if (parameter->kind != VALUE_NAME || text_same(value, "all") || names_find(&grid->area_names, value) >= 0)
        return true;
    switch (parameter->names) {
    case NAMES_RESOURCE:
    case NAMES_RMR:
    case NAMES_NEIGHBOUR:
        return names_require(&grid->resource_names, "resource", value, &(int){0}, error);
    case NAMES_AREA:
        return names_require(&grid->area_names, "area", value, &(int){0}, error);
    case NAMES_LINE:
        return limit_named(grid, value, NULL, &(int){0}, error);
    case NAMES_EQUIPMENT:
    case NAMES_OUTAGE:
        return outage_name(&(Desk){.grid = grid}, value, &(Record){0}, error);
    default:
        return true;
    }
}

static bool read_cue(Drill *drill, const char *line, Window *allowed, Cue *cue, Error *error)
{
    Arena *arena = drill->scope.arena;
    Words words;
    if (!words_of_script(arena, line, &words, error))
        return false;
    if (words.count && text_same(words.items[0], "when")) {
        int then = find_word(words, "then");
        if (then == words.count)
            return FAIL(error, "then is missing; write: when CONDITION then COMMAND");
        if (!condition_read(&drill->scope, (Words){words.items + 1, then - 1}, &cue->condition, error))
            return false;
        Buffer when = {.arena = arena};
        for (int i = 1; i < then; i++)
            buffer_join(&when, " ", words.items[i]);
        cue->when = when.bytes;
        words = words_from(words, then + 1);
    } else if (script_take_time(arena, &words, *allowed, &cue->time, error)) {
        allowed->from = cue->time;
    } else {
        return false;
    }
    if (!words.count)
        return FAIL(error, "the command is missing");
    if (!request_parse(arena, commands, &words, &cue->request, error))
        return false;
    if (request_only_shows(&cue->request) || cue->request.command->kind == COMMAND_CLOCK)
        return FAIL(error, "%s has no place in a drill, which takes only actions and events",
                    request_line(arena, &cue->request));
    if (command_parameter(cue->request.command, "content") && !request_text(&cue->request, "content"))
        return FAIL(error, "a drill opens no files; give the text with --content");
    EACH (const Argument, argument, cue->request.arguments)
        if (!check_argument(drill, argument, error))
            return false;
    return true;
}

static bool read_cues(Drill *drill, const File *file, DrillLines lines, Cues *cues, Error *error)
{
    Window allowed = drill->span;
    EACH (const DrillLine, line, lines) {
        Cue cue = {line->line, NEVER};
        if (!read_cue(drill, line->text, &allowed, &cue, error)) {
            error->kind = ERROR_REFUSED;
            return FAILED_AT(error, file->path, line->line);
        }
        PUSH(drill->scope.arena, *cues, cue);
    }
    return true;
}

static bool read_objective(Drill *drill, const char *line, Error *error)
{
    static const Choice kinds[] = {{"by"}, {"at"}, {"from"}, {"always"}, {"never"}, {0}};
    Arena *arena = drill->scope.arena;
    Words words;
    if (!words_of_script(arena, line, &words, error))
        return false;
    int kind = words.count > 2 ? choice_find(kinds, words.items[1]) : -1, rule = find_word(words, "rule");
    if (kind < 0 || (rule < words.count && rule != words.count - 2))
        return FAIL(error, "write an objective as \"TEXT\", then by TIME, at TIME, from TIME, always or "
                           "never, then a condition, and last rule SECTION if it has one");
    Objective objective = {words.items[0], rule < words.count ? words.items[rule + 1] : NULL, (unsigned)kind,
                           drill->span.from};
    words = words_from((Words){words.items, rule}, 2);
    if ((kind < OBJECTIVE_ALWAYS && !script_take_time(arena, &words, drill->span, &objective.time, error)) ||
        !condition_read(&drill->scope, words, &objective.condition, error))
        return false;
    PUSH(arena, drill->objectives, objective);
    return true;
}

static bool read_settings(const File *file, const DrillLine *settings, Case *grid, Drill *drill, Error *error)
{
    Window *span = &drill->span, days = case_span(grid);
    const DrillLine *start = &settings[DRILL_START], *end = &settings[DRILL_END],
                    *speed = &settings[DRILL_SPEED];
    if (!time_parse(start->text, days.from, &span->from, error))
        return FAILED_AT(error, file->path, start->line);
    if (!window_holds(days, span->from) || span->from % MINUTE)
        return FAIL_AT(error, file->path, start->line,
                       "the drill must start on a minute within the case, which runs from %s to %s",
                       time_label(days.from).text, time_label(days.to).text);
    if (!time_parse(end->text, span->from, &span->to, error))
        return FAILED_AT(error, file->path, end->line);
    if (span->to <= span->from || span->to > earlier(days.to, span->from + LONGEST_DRILL) ||
        span->to % MINUTE)
        return FAIL_AT(error, file->path, end->line,
                       "the drill must end on a minute after its start, and by %s",
                       time_label(earlier(days.to, span->from + LONGEST_DRILL)).text);
    if (speed->text &&
        (!number_parse_typed(speed->text, &drill->speed) || drill->speed < 0.01 || drill->speed > 100000))
        return FAIL_AT(error, file->path, speed->line, "speed must be a number from 0.01 to 100000");
    grid->responds_from = grid->tariff.seed != 0 ? 0 : span->from;
    grid->tariff.seed = grid->tariff.seed != 0 ? grid->tariff.seed : 1;
    drill->scope.start = span->from;
    return true;
}

static Words paragraphs_of(Arena *arena, DrillLines lines)
{
    Words paragraphs = {0};
    Buffer text = {.arena = arena};
    for (int i = 0; i <= lines.count; i++)
        if (i < lines.count && *lines.items[i].text) {
            buffer_join(&text, " ", lines.items[i].text);
        } else if (text.length) {
            PUSH(arena, paragraphs, text.bytes);
            text = (Buffer){.arena = arena};
        }
    return paragraphs;
}

bool drill_read(Arena *arena, const File *file, Case *grid, Drill *drill, Error *error)
{
    DrillText text;
    if (!drill_split(arena, file, &text, error))
        return false;
    *drill = (Drill){text.settings[DRILL_TITLE].text, paragraphs_of(arena, text.parts[DRILL_BRIEFING]),
                     .speed = 30, .scope = {arena, grid}};
    if (!read_settings(file, text.settings, grid, drill, error))
        return false;
    EACH (const DrillLine, line, text.parts[DRILL_GRID]) {
        double value = 0;
        if (!(number_parse(line->text, &value) ||
              FAIL(error, "'%s' is not a number", error_excerpt(line->text).text)) ||
            !tariff_set_simulated(&grid->tariff, line->name, value, error))
            return FAILED_AT(error, file->path, line->line);
    }
    EACH (const DrillLine, line, text.parts[DRILL_OBJECTIVES])
        if (!read_objective(drill, line->text, error)) {
            error->kind = ERROR_REFUSED;
            return FAILED_AT(error, file->path, line->line);
        }
    return read_cues(drill, file, text.parts[DRILL_EVENTS], &drill->events, error) &&
           read_cues(drill, file, text.parts[DRILL_REFERENCE], &drill->reference, error);
}

/* Resolves a path from the drill's own folder. A bare name that is not found there is returned as it is,
 * because it may name a bundled case. */
static const char *path_from(Arena *arena, const File *drill, const char *path)
{
    const char *beside =
        *path == '/' ? path : arena_printf(arena, "%s/%s", dirname(arena_text(arena, drill->path)), path);
    return access(beside, F_OK) == 0 || strchr(path, '/') ? beside : path;
}

bool drill_files(Arena *arena, const char *name, bool without_ac, CaseFiles *files, Notes *notes,
                 Error *error)
{
    File file;
    DrillText text;
    if (!drill_find(arena, name, &file, error) || !drill_split(arena, &file, &text, error))
        return false;
    const DrillLine *source = &text.settings[DRILL_CASE], *changes = &text.settings[DRILL_CHANGES];
    if (!source->text)
        return FAIL_AT(error, file.path, 1, "a drill needs a line case = ... before its first section");
    if (!source_files(arena, (Source){path_from(arena, &file, source->text), .without_ac = without_ac}, files,
                      notes, error))
        return FAILED_AT(error, file.path, source->line);
    if (changes->text && !case_files_replace(arena, path_from(arena, &file, changes->text), files, error))
        return FAILED_AT(error, file.path, changes->line);
    files->files[CASE_DRILL] = file;
    return true;
}
