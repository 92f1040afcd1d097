/* Reads case.ini: a case's name, calendar, market switches and tariff parameters, parsed with inih. */
#include <ini.h>
#include <math.h>
#include <string.h>

#include "backend/formats/case_reader.h"
#include "common/text.h"

typedef struct {
    const CaseReader *reader;
    const char *rest; /* the text that has not been read yet */
    int line, failed_line;
    Names seen;
} Settings;

static bool read_first_day(Case *grid, const char *value, Error *error)
{
    Stamp stamp;
    if (!sheet_stamp(value, (DayRange){0}, &stamp, error))
        return false;
    grid->first_day = stamp.days[0];
    return (stamp.day_count == 1 && stamp.seconds == 0) ||
           FAIL(error, "first_day must be a date, such as 2026-08-14");
}

static bool set_case(const CaseReader *reader, const char *name, const char *value)
{
    enum { NAME, FIRST_DAY, DAYS, TIMEZONE, BRIEFING, SHED_APPROVAL };
    static const Choice keys[] = {{"name"},     {"first_day"},     {"days"}, {"timezone"},
                                  {"briefing"}, {"shed_approval"}, {0}};
    Case *grid = reader->grid;
    int key = 0;
    double days = 0;
    if (!choice_require(keys, "setting", name, &key, reader->error))
        return false;
    switch (key) {
    case NAME:
        grid->name = value;
        return true;
    case FIRST_DAY:
        return read_first_day(grid, value, reader->error);
    case DAYS:
        if (!number_parse(value, &days) || days != floor(clamp(days, 1, MOST_DAYS)))
            return FAIL(reader->error, "days must be a whole number from 1 to %d, not '%s'", MOST_DAYS,
                        error_excerpt(value).text);
        grid->days = (int)days;
        return true;
    case TIMEZONE:
        grid->timezone = value;
        return calendar_use_zone(value, reader->error);
    case SHED_APPROVAL:
        return sheet_switch(name, value, &grid->shed_approval, reader->error);
    default:
        grid->briefing = value;
        return true;
    }
}

static bool set_market(const CaseReader *reader, const char *name, const char *value)
{
    static const Choice keys[] = {{"day_ahead"},     {"reserves"}, {"losses"}, {"mitigation"},
                                  {"flexible_ramp"}, {"zonal"},    {0}};
    MarketSwitches *uses = &reader->grid->uses;
    bool *switches[] = {&uses->day_ahead,  &uses->reserves,      &uses->losses,
                        &uses->mitigation, &uses->flexible_ramp, &uses->zonal};
    int key = 0;
    return choice_require(keys, "setting", name, &key, reader->error) &&
           sheet_switch(name, value, switches[key], reader->error);
}

static bool set_tariff(const CaseReader *reader, const char *name, const char *value)
{
    double number = 0;
    if (!number_parse(value, &number))
        return FAIL(reader->error, "%s: '%s' is not a number; write one such as 1500 or 0.03", name,
                    error_excerpt(value).text);
    return tariff_set(&reader->grid->tariff, name, number, reader->error);
}

static bool set(Settings *settings, const char *section, const char *name, char *value)
{
    static const Choice sections[] = {{"case"}, {"market"}, {"tariff"}, {"simulation"}, {0}};
    static bool (*const setters[])(const CaseReader *, const char *, const char *) = {set_case, set_market,
                                                                                      set_tariff, set_tariff};
    const CaseReader *reader = settings->reader;
    size_t length = strlen(value);
    int found = 0;
    if (length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0]) {
        value[length - 1] = '\0';
        value++;
    }
    if (!*section)
        return FAIL(reader->error, "%s comes before any section, such as [case]", error_excerpt(name).text);
    if (!choice_require(sections, "section", section, &found, reader->error))
        return false;
    if (!names_add(&settings->seen, reader->scratch, arena_printf(reader->scratch, "%d %s", found, name)))
        return FAIL(reader->error, "%s is set twice", error_excerpt(name).text);
    if (!text_is_safe(value))
        return FAIL(reader->error, "%s holds a control character", error_excerpt(name).text);
    return setters[found](reader, name, value);
}

static int handle_setting(void *context, const char *section, const char *name, const char *value)
{
    Settings *settings = context;
    Arena *scratch = settings->reader->scratch;
    if (!settings->failed_line &&
        !set(settings, text_trim(arena_text(scratch, section)), text_trim(arena_text(scratch, name)),
             text_trim(arena_text(settings->reader->arena, value))))
        settings->failed_line = settings->line;
    return !settings->failed_line;
}

/* Gives inih the next line, without its comment or its indent, which inih would take for a continuation. */
static char *next_line(char *out, int room, void *context)
{
    Settings *settings = context;
    if (!*settings->rest || settings->failed_line)
        return NULL;
    size_t length = strcspn(settings->rest, "\n");
    char *text = arena_slice(settings->reader->scratch, settings->rest, length),
         *comment = strstr(text, " # ");
    if (comment)
        *comment = '\0';
    const char *line = text_trim(text);
    settings->rest += length + (settings->rest[length] == '\n');
    settings->line++;
    line = *line == '#' || *line == ';' ? "" : line;
    if ((int)strlen(line) < room)
        return memcpy(out, line, strlen(line) + 1);
    error_set(settings->reader->error, ERROR_REFUSED, "the line is longer than the limit of %d bytes",
              room - 1);
    settings->failed_line = settings->line;
    return NULL;
}

bool case_read_settings(const CaseReader *reader, const File *file)
{
    Settings settings = {reader, file_text(reader->scratch, file, reader->error)};
    if (!settings.rest)
        return false;
    int line = ini_parse_stream(next_line, &settings, handle_setting, &settings);
    if (line && line != settings.failed_line)
        return FAIL_AT(reader->error, file->path, line, "expected [section] or name = value");
    if (settings.failed_line)
        return FAILED_AT(reader->error, file->path, settings.failed_line);
    if (!reader->grid->name)
        reader->grid->name = "Unnamed case";
    if (!reader->grid->first_day)
        return FAIL_AT(reader->error, file->path, 1,
                       "[case] needs first_day, such as first_day = 2026-08-14");
    return calendar_use_zone(reader->grid->timezone, reader->error);
}
