/* Reads series.csv: one row for each point of a series, in any order. */
#include <stdlib.h>
#include <string.h>

#include "backend/formats/case_reader.h"
#include "common/text.h"

enum { TIME, SERIES, VALUE, MARKET };
static const SheetColumn columns[] = {
    {"time"}, {"series"}, {"value", SHEET_NUMBER}, {"market", SHEET_TEXT, true}, {0}};

typedef struct {
    Series *series;
    Point point;
    const SheetRow *row;
} PointRow;

typedef LIST(PointRow) PointRows;

static Profile *find_load(const CaseReader *reader, const char *name)
{
    int found = 0;
    if (!names_require(&reader->grid->area_names, "area", name, &found, reader->error))
        return NULL;
    Area *area = &reader->grid->areas.items[found];
    if (area->load_mw > 0)
        return &area->load;
    error_set(reader->error, ERROR_REFUSED, "%s has no load_mw in buses.csv to spread its load by",
              area->name);
    return NULL;
}

static Profile *find_profile(const CaseReader *reader, const char *text)
{
    enum { LOAD, AVAILABLE, SHAPE };
    static const Choice kinds[] = {{"load"}, {"available"}, {"shape"}, {0}};
    Case *grid = reader->grid;
    char *rest = arena_text(reader->scratch, text);
    const char *kind_name = text_trim(strsep(&rest, ":")), *name = rest ? text_trim(rest) : NULL;
    int kind = 0, found = 0, service = choice_find(services, kind_name);
    if (!name) {
        error_set(reader->error, ERROR_REFUSED, "'%s' is not a series; write load:AREA or available:RESOURCE",
                  text);
        return NULL;
    }
    if (service >= 0)
        return names_require(&grid->region_names, "region", name, &found, reader->error)
                   ? &grid->regions.items[found].minimum[service]
                   : NULL;
    if (!choice_require(kinds, "kind of series", kind_name, &kind, reader->error))
        return NULL;
    if (kind == LOAD)
        return find_load(reader, name);
    if (kind == AVAILABLE)
        return names_require(&grid->resource_names, "resource", name, &found, reader->error)
                   ? &grid->resources.items[found].available
                   : NULL;
    if (text_same(name, "load"))
        return &grid->load_shape;
    return choice_require(resource_types, "type", name, &found, reader->error) ? &grid->type_shape[found]
                                                                               : NULL;
}

static Series *find_series(const CaseReader *reader, const SheetRow *row)
{
    int market = BID_MARKET_RTM;
    Profile *profile = find_profile(reader, row->texts[SERIES]);
    if (!profile || (*row->texts[MARKET] &&
                     !choice_require(bid_markets, "market", row->texts[MARKET], &market, reader->error)))
        return NULL;
    return market == BID_MARKET_DAM ? &profile->forecast : &profile->actual;
}

/* Adds a point that has a time but no date on every day, and twice where the clocks repeat that time. */
static void add_daily(const CaseReader *reader, PointRows *points, PointRow point, const Stamp *stamp)
{
    for (Day day = reader->grid->first_day; day <= reader->grid->first_day + reader->grid->days; day++) {
        Instant found[2];
        for (int i = stamp_instants(stamp, day, found) - 1; i >= 0; i--) {
            point.point.time = found[i];
            PUSH(reader->scratch, *points, point);
        }
    }
}

/* Chooses between the two instants of a clock time that autumn repeats. It is the second if the series' last
 * point already lies in the repeated hour, at or after the first. */
static Instant choose_repeat(const PointRows *points, const Series *series, const Instant found[2])
{
    for (int i = points->count - 1; i >= 0; i--)
        if (points->items[i].series == series)
            return found[window_holds((Window){found[0], found[1]}, points->items[i].point.time)];
    return found[0];
}

static bool read_row(const CaseReader *reader, const SheetRow *row, PointRows *points)
{
    PointRow point = {find_series(reader, row), {.value = row->numbers[VALUE]}, row};
    Stamp stamp;
    Instant found[2];
    if (!point.series || !sheet_stamp(row->texts[TIME], case_reader_days(reader), &stamp, reader->error))
        return false;
    if (point.point.value < 0)
        return FAIL(reader->error, "value cannot be negative");
    if (stamp.day_count == 0) {
        add_daily(reader, points, point, &stamp);
        return true;
    }
    int count = stamp_instants(&stamp, stamp.days[0], found);
    if (count == 0)
        return FAIL(reader->error, "there is no %s in %s: the clocks go forward", row->texts[TIME],
                    reader->grid->timezone);
    point.point.time = count == 1 ? found[0] : choose_repeat(points, point.series, found);
    PUSH(reader->scratch, *points, point);
    return true;
}

static int by_time(const void *left, const void *right)
{
    const PointRow *a = left, *b = right;
    int order = number_compare((double)a->point.time, (double)b->point.time);
    return order ? order : a->row->line - b->row->line;
}

/* Warns if no point lies within the case. A wrong year or month would otherwise leave every series flat. */
static void note_if_outside(const CaseReader *reader, const char *path, const PointRows *points)
{
    Window span = case_span(reader->grid);
    bool inside = points->count == 0;
    EACH (const PointRow, each, *points)
        inside = inside || window_holds(span, each->point.time);
    if (!inside)
        notes_add(reader->notes, "%s: no time in it lies within the case, which runs from %s to %s", path,
                  time_label(span.from).text, time_label(span.to).text);
}

bool case_read_series(const CaseReader *reader, const File *file)
{
    Sheet sheet;
    PointRows points = {0};
    if (!sheet_read(reader->scratch, file, columns, reader->notes, &sheet, reader->error))
        return false;
    EACH (const SheetRow, row, sheet.rows)
        if (!read_row(reader, row, &points))
            return FAILED_AT(reader->error, file->path, row->line);
    note_if_outside(reader, file->path, &points);
    if (points.count)
        qsort(points.items, (size_t)points.count, sizeof *points.items, by_time);
    EACH (const PointRow, each, points) {
        Series *series = each->series;
        Point last = series->count ? series->items[series->count - 1] : (Point){NEVER};
        if (last.time != each->point.time)
            PUSH(reader->arena, *series, each->point);
        else if (last.value != each->point.value)
            return FAIL_AT(reader->error, file->path, each->row->line, "%s already has the value %s at %s",
                           each->row->texts[SERIES], number_exact(last.value).text,
                           time_label(last.time).text);
    }
    return true;
}
