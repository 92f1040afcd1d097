/* Reads the series files of RTS-GMLC. A file may hold a year of five-minute data, so only the days and
 * columns that the case needs are parsed. */
#include "backend/formats/rts_series.h"

#include <math.h>
#include <stdlib.h>

#include "common/text.h"

enum { YEAR, MONTH, DAY, PERIOD, FIRST_VALUE };
static const SheetColumn columns[] = {{"Year", SHEET_NUMBER},
                                      {"Month", SHEET_NUMBER},
                                      {"Day", SHEET_NUMBER},
                                      {"Period", SHEET_NUMBER, true},
                                      {0}};

static bool day_of_numbers(const double *numbers, Day *day)
{
    for (int c = YEAR; c <= DAY; c++)
        if (numbers[c] != floor(clamp(numbers[c], 1, 9999)))
            return false;
    return calendar_day((int)numbers[YEAR], (int)numbers[MONTH], (int)numbers[DAY], day);
}

/* Reads a row's date from its first three cells, and returns false if they are not a plain date. Such a row
 * is then read in full, which either makes sense of it or reports its line. */
static bool day_of_keys(const char *const *keys, Day *day)
{
    double numbers[DAY + 1] = {0};
    for (int c = YEAR; c <= DAY; c++)
        if (!number_parse(keys[c], &numbers[c]))
            return false;
    return day_of_numbers(numbers, day);
}

static bool day_of_row(const Sheet *sheet, const SheetRow *row, Day *day, Error *error)
{
    return day_of_numbers(row->numbers, day) ||
           FAIL_AT(error, sheet->path, row->line, "Year %s, Month %s, Day %s is not a date from 1971 to 2999",
                   row->texts[YEAR], row->texts[MONTH], row->texts[DAY]);
}

static bool read_sheet(Arena *arena, const char *path, SheetOptions options, Sheet *sheet, Error *error)
{
    File file;
    options.has_na = true;
    options.key_count = DAY + 1;
    return file_read(arena, path, &file, error) &&
           sheet_read_with(arena, &file, columns, options, sheet, error);
}

typedef struct {
    Arena *arena;
    Days days;
} Survey;

static bool record_day(void *context, const char *const *keys)
{
    Survey *survey = context;
    Day day = 0;
    if (!day_of_keys(keys, &day))
        return true;
    PUSH(survey->arena, survey->days, day);
    return false;
}

static int by_day(const void *left, const void *right)
{
    return *(const Day *)left - *(const Day *)right;
}

bool rts_series_days(Arena *arena, const char *path, Days *days, Error *error)
{
    Arena scratch = {0};
    Survey survey = {&scratch};
    Sheet sheet;
    bool ok = read_sheet(&scratch, path, (SheetOptions){.keeps_row = record_day, .context = &survey}, &sheet,
                         error);
    for (int i = 0; ok && i < sheet.rows.count; i++) {
        Day day = 0;
        ok = day_of_row(&sheet, &sheet.rows.items[i], &day, error);
        PUSH(&scratch, survey.days, day);
    }
    ok = ok &&
         (survey.days.count || FAIL_AT(error, path, sheet.header_line, "there are no rows below the header"));
    if (ok)
        qsort(survey.days.items, (size_t)survey.days.count, sizeof(Day), by_day);
    *days = (Days){0};
    EACH (const Day, day, survey.days)
        if (day == survey.days.items || *day != day[-1])
            PUSH(arena, *days, *day);
    arena_free(&scratch);
    return ok;
}

static bool holds_day(const RtsSeriesPart *part, Day day)
{
    return part->days.first <= day && day <= part->days.last;
}

static bool keeps_row(void *context, const char *const *keys)
{
    Day day = 0;
    return !day_of_keys(keys, &day) || holds_day(context, day);
}

static bool takes_column(void *context, const char *heading)
{
    const RtsSeriesPart *part = context;
    return names_find(&part->objects, heading) >= 0 || number_parse(heading, &(double){0});
}

/* A heading that is the number of an area or a period may have been saved as 1.0. */
static bool same_heading(const char *heading, const char *name)
{
    double a = 0, b = 0;
    return text_same(heading, name) || (number_parse(heading, &a) && number_parse(name, &b) && a == b);
}

static int find_column(const Sheet *sheet, const char *name)
{
    for (int c = FIRST_VALUE; c < sheet->column_count; c++)
        if (same_heading(sheet->columns[c].name, name))
            return c;
    return -1;
}

/* Finds the column of each period in a file that has a row for each day. A column beyond the last period is
 * an error, because the file then has another resolution. */
static bool find_period_columns(const Sheet *sheet, int count, int *places, Error *error)
{
    for (int p = 0; p <= count; p++) {
        places[p] = find_column(sheet, number_plain(p + 1, 0, 0).text);
        if ((places[p] >= 0) != (p < count))
            return FAIL_AT(
                error, sheet->path, sheet->header_line,
                "there must be a column Period, or the columns 1 to %d that Period_Resolution gives a day",
                count);
    }
    return true;
}

static int by_time(const void *left, const void *right)
{
    const RtsPeriod *a = left, *b = right;
    return a->time != b->time ? number_compare((double)a->time, (double)b->time)
                              : a->row->line - b->row->line;
}

static bool list_periods(Arena *arena, const RtsSeriesPart *part, RtsSeriesFile *file, Error *error)
{
    const Sheet *sheet = &file->sheet;
    int count = (int)(FULL_DAY / part->period_seconds), *places = NEW(arena, int, count + 1);
    bool by_days = sheet->places[PERIOD] < 0;
    if (by_days && !find_period_columns(sheet, count, places, error))
        return false;
    EACH (const SheetRow, row, sheet->rows) {
        Day day = 0;
        double period = row->numbers[PERIOD];
        if (!day_of_row(sheet, row, &day, error))
            return false;
        if (!holds_day(part, day))
            continue;
        if (!by_days && period != floor(clamp(period, 1, count)))
            return FAIL_AT(error, sheet->path, row->line,
                           "Period must be from 1 to the %d that Period_Resolution gives a day, not '%s'",
                           count, row->texts[PERIOD]);
        Instant start = day_start(day);
        if (!by_days)
            PUSH(arena, file->periods,
                 (RtsPeriod){start + ((Instant)period - 1) * part->period_seconds, row, -1});
        for (int p = 0; by_days && p < count; p++)
            PUSH(arena, file->periods, (RtsPeriod){start + p * part->period_seconds, row, places[p]});
    }
    if (file->periods.count)
        qsort(file->periods.items, (size_t)file->periods.count, sizeof(RtsPeriod), by_time);
    return true;
}

bool rts_series_read(Arena *arena, RtsSeriesPart part, RtsSeriesFile *file, Error *error)
{
    SheetOptions options = {.takes_column = takes_column, .keeps_row = keeps_row, .context = &part};
    *file = (RtsSeriesFile){0};
    return read_sheet(arena, part.path, options, &file->sheet, error) &&
           list_periods(arena, &part, file, error);
}

bool rts_series_values(Arena *arena, const RtsSeriesFile *file, const char *name, const char *other_name,
                       Series *series, Error *error)
{
    const Sheet *sheet = &file->sheet;
    int own = find_column(sheet, find_column(sheet, name) >= 0 ? name : other_name);
    if (own < 0 && sheet->places[PERIOD] >= 0)
        return FAIL_AT(error, sheet->path, sheet->header_line, "the column %s is missing", name);
    *series = (Series){0};
    EACH (const RtsPeriod, period, file->periods) {
        int column = period->column >= 0 ? period->column : own, line = period->row->line;
        double mw = period->row->numbers[column];
        if (isnan(mw) || mw < 0)
            return FAIL_AT(error, sheet->path, line, "the column %s %s", sheet->columns[column].name,
                           isnan(mw) ? "is empty" : "cannot be negative");
        const Point *last = series->count ? &series->items[series->count - 1] : NULL;
        if (!last || last->time != period->time)
            PUSH(arena, *series, (Point){period->time, mw});
        else if (last->value != mw)
            return FAIL_AT(error, sheet->path, line, "line %d already gives %s another value at %s",
                           period[-1].row->line, name, time_label(period->time).text);
    }
    return true;
}
