/* Cuts a RAW file into fields and records. Fields are separated by a comma or by blanks, text may be in
 * either kind of quotes, a slash starts a comment, and so does @! at the start of a line. A record of 0 ends
 * a section, and one of Q ends the data. */
#include "backend/formats/psse_text.h"

#include <string.h>

#include "backend/formats/network_file.h"
#include "common/text.h"

enum { OLDEST_VERSION = 32, NEWEST_VERSION = 35, TITLE_LINES = 2 };

#define BLANKS " \t"

static const struct {
    const char *name;
    int since; /* the first version that has it, or 0 for all */
    bool is_read;
} sections[RAW_SECTION_COUNT] = {
    [RAW_BUSES] = {"buses", 0, true},
    [RAW_LOADS] = {"loads", 0, true},
    [RAW_FIXED_SHUNTS] = {"fixed shunts", 0, true},
    [RAW_MACHINES] = {"machines", 0, true},
    [RAW_BRANCHES] = {"branches", 0, true},
    [RAW_SWITCHES] = {"switching devices", 34, true},
    [RAW_TRANSFORMERS] = {"transformers", 0, true},
    [RAW_AREAS] = {"areas", 0, true},
    [RAW_DC_LINES] = {"two-terminal DC lines", 0, true},
    [RAW_VSC_LINES] = {"VSC DC lines", 0, true},
    [RAW_CORRECTIONS] = {"impedance correction tables"},
    [RAW_MULTI_TERMINAL] = {"multi-terminal DC lines"},
    [RAW_MULTI_SECTION] = {"multi-section line groupings"},
    [RAW_ZONES] = {"zones"},
    [RAW_TRANSFERS] = {"inter-area transfers"},
    [RAW_OWNERS] = {"owners"},
    [RAW_FACTS] = {"FACTS devices"},
    [RAW_SWITCHED_SHUNTS] = {"switched shunts", 0, true},
    [RAW_GNE] = {"GNE devices"},
    [RAW_INDUCTION] = {"induction machines", 33},
    [RAW_SUBSTATIONS] = {"substation layouts", 34},
};

const char *raw_section_name(RawSection section)
{
    return sections[section].name;
}

typedef struct {
    Arena *arena;
    const char *path;
    char *rest; /* NULL at the end of the text */
    int line_number;
    LIST(RawLine) lines;
    int next; /* the first of `lines` that is in no section yet */
    Error *error;
} Splitter;

/* Cuts the fields out of a line in place. */
static bool split_fields(Splitter *splitter, char *at, RawLine *line)
{
    Words fields = {0};
    for (at += strspn(at, BLANKS); *at && *at != '/';) {
        char quote = (char)(*at == '\'' || *at == '"' ? *at++ : 0);
        char *start = at, *end = quote ? strchr(at, quote) : at + strcspn(at, BLANKS ",/");
        if (!end)
            return FAIL_LINE(splitter->error, line, "a quote is not closed; the file may be cut short");
        at = end + (quote != 0);
        at += strspn(at, BLANKS);
        at += *at == ',' ? 1 + strspn(at + 1, BLANKS) : 0;
        *end = '\0';
        PUSH(splitter->arena, fields, text_trim(start));
    }
    while (fields.count && !*fields.items[fields.count - 1])
        fields.count--;
    line->fields = fields.items;
    line->count = fields.count;
    return true;
}

/* Adds lines that have fields to the list, until it has `most` or the text ends. */
static bool split_lines(Splitter *splitter, int most)
{
    while (splitter->rest && *splitter->rest && splitter->lines.count < most) {
        char *text = text_trim(strsep(&splitter->rest, "\n"));
        RawLine line = {splitter->path, ++splitter->line_number};
        if (!text_starts(text, "@!") && !split_fields(splitter, text, &line))
            return false;
        if (line.count)
            PUSH(splitter->arena, splitter->lines, line);
        if (line.count == 1 && text_same(line.fields[0], "Q"))
            splitter->rest = NULL;
    }
    return true;
}

static bool read_heading(Splitter *splitter, RawFile *raw)
{
    double is_change = 0, version = 0;
    Error *error = splitter->error;
    if (!split_lines(splitter, 1))
        return false;
    if (!splitter->lines.count)
        return FAIL_AT(error, splitter->path, 1, "the file is empty");
    const RawLine *line = &splitter->lines.items[splitter->next++];
    if (!number_parse(raw_text(line, 0), &is_change) || !number_parse(raw_text(line, 2), &version))
        return FAIL_LINE(error, line,
                         "a RAW file must start with IC, SBASE and its version, as in: 0, 100.0, 33");
    if (version != floor(clamp(version, OLDEST_VERSION, NEWEST_VERSION)))
        return FAIL_LINE(error, line, "this RAW file is of version %s; save it as one of versions %d to %d",
                         number_exact(version).text, OLDEST_VERSION, NEWEST_VERSION);
    if (is_change != 0)
        return FAIL_LINE(error, line,
                         "IC is not 0, so this file holds changes to another case; save the whole case");
    raw->version = (int)version;
    for (int i = 0; i < TITLE_LINES && splitter->rest && *splitter->rest; i++, splitter->line_number++)
        strsep(&splitter->rest, "\n");
    return RAW_NUMBERS(line, error, {"SBASE", 1, &raw->base_mva, 100}) &&
           (raw->base_mva >= 1e-3 || FAIL_LINE(error, line, "SBASE must be at least 0.001 MVA"));
}

static bool starts_with(const RawLine *line, const char *text)
{
    return text_same(line->fields[0], text);
}

/* From version 34 the buses may follow settings, such as GENERAL and RATING, and the 0 that ends those. */
static void skip_settings(Splitter *splitter)
{
    const RawLine *lines = splitter->lines.items;
    while (splitter->next < splitter->lines.count && !starts_with(&lines[splitter->next], "Q") &&
           !number_parse(lines[splitter->next].fields[0], &(double){0}))
        splitter->next++;
    splitter->next += splitter->next < splitter->lines.count && starts_with(&lines[splitter->next], "0");
}

static int lines_in_record(RawSection section, const RawLine *first)
{
    double third_bus = 0;
    if (section == RAW_TRANSFORMERS)
        return number_parse(raw_text(first, 2), &third_bus) && third_bus != 0 ? 5 : 4;
    return section == RAW_DC_LINES || section == RAW_VSC_LINES ? 3 : 1;
}

/* Each line of a section that is not read counts as a record, and may start with a 0 that does not end it. */
static bool split_section(Splitter *splitter, RawSection section, RawRecords *records)
{
    while (splitter->next < splitter->lines.count) {
        const RawLine *first = &splitter->lines.items[splitter->next];
        if (first->count == 1 && starts_with(first, "Q"))
            return true;
        if (starts_with(first, "0") &&
            (first->count == 1 || sections[section].is_read || text_same(first->fields[1], "END"))) {
            splitter->next++;
            return true;
        }
        splitter->next += lines_in_record(section, first);
        PUSH(splitter->arena, *records, first);
    }
    return section > RAW_SWITCHED_SHUNTS ||
           FAIL_AT(splitter->error, splitter->path, splitter->line_number,
                   "the file ends among its %s, with no 0 to close them; it may be cut short",
                   sections[section].name);
}

bool raw_split(Arena *arena, const File *file, RawFile *raw, Error *error)
{
    Splitter splitter = {arena, file->path, file_text(arena, file, error), .error = error};
    *raw = (RawFile){0};
    if (!splitter.rest || !read_heading(&splitter, raw) || !split_lines(&splitter, INT32_MAX))
        return false;
    if (raw->version >= 34)
        skip_settings(&splitter);
    for (RawSection section = 0; section < RAW_SECTION_COUNT; section++)
        if (raw->version >= sections[section].since &&
            !split_section(&splitter, section, &raw->sections[section]))
            return false;
    return true;
}

const char *raw_text(const RawLine *line, int field)
{
    return field < line->count ? line->fields[field] : "";
}

bool raw_numbers(const RawLine *line, const RawNumber *numbers, int count, Error *error)
{
    for (const RawNumber *number = numbers; number < numbers + count; number++) {
        const char *text = raw_text(line, number->field);
        *number->value = number->fallback;
        if (!*text && isnan(number->fallback))
            return FAIL_LINE(error, line, "%s, field %d, is missing", number->name, number->field + 1);
        if (*text && !number_parse(text, number->value))
            return FAIL_LINE(error, line, "%s, field %d: '%s' is not a number", number->name,
                             number->field + 1, error_excerpt(text).text);
        if (*text && fabs(*number->value) > LARGEST_NUMBER)
            return FAIL_LINE(error, line, "%s, field %d: the value is beyond the limit of 1e9", number->name,
                             number->field + 1);
    }
    return true;
}

bool raw_code(const RawLine *line, RawNumber code, int least, int most, Error *error)
{
    return raw_numbers(line, &code, 1, error) &&
           (*code.value == floor(clamp(*code.value, least, most)) ||
            FAIL_LINE(error, line, "%s, field %d, is %s, but must be a whole number from %d to %d", code.name,
                      code.field + 1, number_exact(*code.value).text, least, most));
}
