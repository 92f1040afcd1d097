/* Reads a file of meter data, splits its rows into five-minute readings, and refuses duplicates and
 * implausible values. */
#include "backend/formats/meter_file.h"

#include <stdlib.h>

#include "backend/formats/sheet.h"
#include "common/text.h"

enum { START, METER, MWH, MINUTES };
static const SheetColumn columns[] = {
    {"start"}, {"resource"}, {"mwh", SHEET_NUMBER, true}, {"minutes", SHEET_NUMBER, true}, {0}};

#define STEP (5 * MINUTE)

/* A reading of this many times a resource's size is taken for a slip, such as MW for MWh. */
#define IMPLAUSIBLE 2

typedef struct {
    Reading reading;
    int line;
} ReadingRow;

typedef struct {
    Arena *arena;
    const Case *grid;
    Window ended;
    Instant *last; /* by meter: the start time of its previous row */
    LIST(ReadingRow) entered;
    Error *error;
} Reader;

/* Reads a row's start. A clock time that autumn repeats means its second occurrence if the meter's previous
 * row already lies in the repeated hour, at or after the first. */
static bool read_start(const Reader *reader, const char *text, int meter, Instant *start)
{
    DayRange days = {trading_day(reader->ended.from),
                     trading_day(later(reader->ended.from, reader->ended.to - 1))};
    Stamp stamp;
    Instant found[2];
    if (!sheet_stamp(text, days, &stamp, reader->error))
        return false;
    if (!stamp.day_count && days.first != days.last)
        return FAIL(reader->error, "start: %s needs its date, as there is more than one day to settle", text);
    int count = stamp_instants(&stamp, stamp.day_count ? stamp.days[0] : days.first, found);
    if (count == 0)
        return FAIL(reader->error, "there is no %s in %s: the clocks go forward", text,
                    reader->grid->timezone);
    *start = reader->last[meter] =
        found[count == 2 && window_holds((Window){found[0], found[1]}, reader->last[meter])];
    return true;
}

static bool check_size(const Reader *reader, int meter, double mwh, double minutes)
{
    if (meter >= reader->grid->resources.count)
        return !(mwh < 0) || FAIL(reader->error, "mwh: an area's load cannot be negative");
    const Resource *unit = &reader->grid->resources.items[meter];
    return !(fabs(mwh) * 60 / minutes > IMPLAUSIBLE * fmax(1, fmax(unit->pmax, -unit->pmin))) ||
           FAIL(reader->error, "mwh: %s in %g minutes is %s MW, and %s runs from %s to %s MW",
                number_exact(mwh).text, minutes, number_mw(mwh * 60 / minutes).text, unit->name,
                number_mw(unit->pmin).text, number_mw(unit->pmax).text);
}

static bool read_row(Reader *reader, const SheetRow *row)
{
    double minutes = isnan(row->numbers[MINUTES]) ? 5 : row->numbers[MINUTES];
    int meter = 0;
    Instant start = 0;
    if (!meter_named(reader->grid, row->texts[METER], &meter, reader->error) ||
        !read_start(reader, row->texts[START], meter, &start))
        return false;
    if (minutes != 5 && minutes != 15 && minutes != 60)
        return FAIL(reader->error, "minutes must be 5, 15 or 60");
    Instant end = start + (Instant)minutes * MINUTE;
    if ((start - hour_start(start)) % (end - start))
        return FAIL(reader->error, "start: %s does not begin an interval of %g minutes", row->texts[START],
                    minutes);
    if (start < reader->ended.from || end > reader->ended.to)
        return FAIL(
            reader->error, "start: the intervals that have ended run from %s to %s, and %s is not among them",
            time_label(reader->ended.from).text, time_label(reader->ended.to).text, time_label(start).text);
    for (Instant each = start; each < end; each += STEP)
        PUSH(reader->arena, reader->entered,
             (ReadingRow){{each, meter, row->numbers[MWH] * 5 / minutes}, row->line});
    return check_size(reader, meter, row->numbers[MWH], minutes);
}

static int in_order(const void *left, const void *right)
{
    const ReadingRow *a = left, *b = right;
    int order = number_compare((double)a->reading.start, (double)b->reading.start);
    return order                                  ? order
           : a->reading.meter != b->reading.meter ? a->reading.meter - b->reading.meter
                                                  : a->line - b->line;
}

bool meter_file_read(Arena *arena, const Case *grid, const File *file, Window ended, ReadingList *readings,
                     Notes *notes, Error *error)
{
    Sheet sheet;
    Reader reader = {arena, grid, ended, NEW(arena, Instant, meter_count(grid)), .error = error};
    if (!sheet_read(arena, file, columns, notes, &sheet, error))
        return false;
    if (sheet.places[MWH] < 0)
        return FAIL_AT(error, file->path, sheet.header_line, "the column mwh is missing");
    EACH (const SheetRow, row, sheet.rows)
        if (!read_row(&reader, row))
            return FAILED_AT(error, file->path, row->line);
    if (!reader.entered.count)
        return FAIL_AT(error, file->path, sheet.header_line, "there are no readings below the header");
    qsort(reader.entered.items, (size_t)reader.entered.count, sizeof *reader.entered.items, in_order);
    EACH (const ReadingRow, each, reader.entered) {
        if (each > reader.entered.items && each[-1].reading.start == each->reading.start &&
            each[-1].reading.meter == each->reading.meter)
            return FAIL_AT(error, file->path, each->line, "line %d already has a reading of %s for %s",
                           each[-1].line, meter_name(grid, each->reading.meter),
                           time_label(each->reading.start).text);
        PUSH(arena, *readings, each->reading);
    }
    return true;
}
