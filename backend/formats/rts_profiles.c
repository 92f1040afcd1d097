/* Chooses the days of an RTS-GMLC case, and fills its profiles from the series files. */
#include <string.h>

#include "backend/formats/rts_reader.h"
#include "backend/formats/rts_series.h"

#define INTERPOLATED_SECONDS (5 * MINUTE)

/* A file, and the series that are read from it. */
typedef struct {
    const char *path;
    RtsSimulation simulation;
    LIST(const RtsPointer *) pointers;
    Days days;
} SeriesSource;

typedef LIST(SeriesSource) SeriesSources;

static SeriesSource *source_of(Arena *arena, SeriesSources *sources, const RtsPointer *pointer)
{
    EACH (SeriesSource, source, *sources)
        if (source->simulation == pointer->simulation && strcmp(source->path, pointer->path) == 0)
            return source;
    PUSH(arena, *sources, (SeriesSource){pointer->path, pointer->simulation});
    return &sources->items[sources->count - 1];
}

static Day first_day(const SeriesSource *source)
{
    return source->days.items[0];
}

static Day last_day(const SeriesSource *source)
{
    return source->days.items[source->days.count - 1];
}

/* Sets the case's days. The data covers only the days from the latest start of any file to the earliest
 * end. */
static bool set_calendar(const RtsReader *reader, const SeriesSources *sources, RtsDays days,
                         bool *from_start)
{
    const SeriesSource *starts_last = sources->items, *ends_first = sources->items;
    EACH (const SeriesSource, source, *sources) {
        starts_last = first_day(source) > first_day(starts_last) ? source : starts_last;
        ends_first = last_day(source) < last_day(ends_first) ? source : ends_first;
    }
    DayRange data = {first_day(starts_last), last_day(ends_first)};
    if (data.first > data.last)
        return FAIL_AT(reader->error, ends_first->path, 0, "it ends on %s, before %s starts on %s",
                       day_label(data.last).text, starts_last->path, day_label(data.first).text);
    Day first = days.first ? days.first : data.first, last = first + days.count - 1;
    if (first < data.first || first > data.last || (last > data.last && !days.or_fewer))
        return FAIL_AT(
            reader->error, (first < data.first ? starts_last : ends_first)->path, 0,
            "the data covers %s to %s, but the case would run from %s to %s; change --day or --days",
            day_label(data.first).text, day_label(data.last).text, day_label(first).text,
            day_label(last).text);
    if (last > data.last)
        notes_add(reader->notes, "%s: the data ends on %s, and so does the case", ends_first->path,
                  day_label(data.last).text);
    reader->grid->first_day = first;
    reader->grid->days = min_int(last, data.last) - first + 1;
    *from_start = first == data.first;
    return true;
}

/* Returns the days to read from a file: the case's, the day after for the runs that look ahead, and the last
 * earlier day that has rows. That day gives a value to hold or interpolate from, so a day's series is the
 * same wherever the case starts. */
static DayRange days_to_read(const Case *grid, const SeriesSource *source)
{
    DayRange range = {grid->first_day, min_int(grid->first_day + grid->days, last_day(source))};
    EACH (const Day, day, source->days)
        range.first = *day < grid->first_day ? *day : range.first;
    return range;
}

static void note_gaps(const RtsReader *reader, const RtsSeriesFile *file, Instant period_seconds, Window kept)
{
    Window first = {0};
    Instant covered = kept.from;
    int count = 0;
    for (int i = 0; i <= file->periods.count; i++) {
        Instant time = i < file->periods.count ? file->periods.items[i].time : kept.to;
        if (time > covered && count++ == 0)
            first = (Window){covered, time};
        covered = later(covered, time + period_seconds);
    }
    if (count)
        notes_add(reader->notes, "%s has no rows from %s to %s%s; the last value holds", file->sheet.path,
                  time_label(first.from).text, time_label(first.to).text,
                  count > 1 ? arena_printf(reader->scratch, ", the first of %d gaps", count) : "");
}

/* Interpolates a coarse series to five minutes, on straight lines between the middles of its periods. Where
 * the neighbouring period is missing, the value holds. */
static Series interpolate(Arena *arena, const Series *coarse, Instant period_seconds)
{
    Series fine = {0};
    EACH (const Point, point, *coarse)
        for (Instant offset = 0; offset < period_seconds; offset += INTERPOLATED_SECONDS) {
            Instant end = earlier(offset + INTERPOLATED_SECONDS, period_seconds);
            double from_middle = (double)(offset + end - period_seconds) / (double)(2 * period_seconds);
            ptrdiff_t side = from_middle < 0 ? -1 : 1, other = point - coarse->items + side;
            bool joins = other >= 0 && other < coarse->count &&
                         point[side].time == point->time + side * period_seconds;
            double rise = joins ? point[side].value - point->value : 0;
            PUSH(arena, fine,
                 (Point){point->time + offset, rts_round(point->value + fabs(from_middle) * rise)});
        }
    return fine;
}

/* Returns the series from `start` on, capped at `most_mw`, without points that repeat the value before. */
static Series trim(Arena *arena, const Series *all, Instant start, double most_mw)
{
    Series kept = {0};
    for (int i = 0; i < all->count; i++) {
        Point point = {kept.count ? all->items[i].time : start, fmin(all->items[i].value, most_mw)};
        bool superseded = i + 1 < all->count && all->items[i + 1].time <= start;
        if (!superseded && (!kept.count || kept.items[kept.count - 1].value != point.value))
            PUSH(arena, kept, point);
    }
    return kept;
}

static bool has_real_time(const RtsReader *reader, const Profile *profile)
{
    EACH (const RtsPointer, pointer, reader->pointers)
        if (pointer->profile == profile && pointer->simulation == RTS_REAL_TIME && pointer->exists)
            return true;
    return false;
}

static bool fill_profile(const RtsReader *reader, const RtsSeriesFile *file, const RtsPointer *pointer)
{
    Arena scratch = {0};
    Series all = {0};
    Profile *profile = pointer->profile;
    Instant start = case_span(reader->grid).from;
    bool ok = rts_series_values(&scratch, file, pointer->column, pointer->other_column, &all, reader->error);
    if (ok)
        *(pointer->simulation == RTS_DAY_AHEAD ? &profile->forecast : &profile->actual) =
            trim(reader->arena, &all, start, pointer->most_mw);
    if (ok && !has_real_time(reader, profile)) {
        Series fine = interpolate(&scratch, &all, reader->period_seconds[RTS_DAY_AHEAD]);
        profile->actual = trim(reader->arena, &fine, start, pointer->most_mw);
    }
    arena_free(&scratch);
    return ok;
}

static bool read_source(const RtsReader *reader, const SeriesSource *source)
{
    Arena scratch = {0};
    RtsSeriesPart part = {source->path, reader->period_seconds[source->simulation],
                          days_to_read(reader->grid, source)};
    RtsSeriesFile file;
    EACH (const RtsPointer *, pointer, source->pointers) {
        names_add(&part.objects, &scratch, (*pointer)->column);
        names_add(&part.objects, &scratch, (*pointer)->other_column);
    }
    bool ok = rts_series_read(&scratch, part, &file, reader->error);
    EACH (const RtsPointer *, pointer, source->pointers)
        ok = ok && fill_profile(reader, &file, *pointer);
    if (ok)
        note_gaps(reader, &file, part.period_seconds,
                  (Window){case_span(reader->grid).from, day_start(part.days.last + 1)});
    arena_free(&scratch);
    return ok;
}

bool rts_read_profiles(RtsReader *reader, RtsDays days, bool *from_start)
{
    SeriesSources sources = {0};
    EACH (const RtsPointer, pointer, reader->pointers)
        if (pointer->exists) {
            SeriesSource *source = source_of(reader->scratch, &sources, pointer);
            PUSH(reader->scratch, source->pointers, pointer);
        }
    EACH (SeriesSource, source, sources)
        if (!rts_series_days(reader->scratch, source->path, &source->days, reader->error))
            return false;
    if (!sources.count)
        return FAIL_AT(reader->error, rts_path(reader, "timeseries_pointers.csv"), 1,
                       "it names no series of load, output or reserve");
    bool ok = set_calendar(reader, &sources, days, from_start);
    EACH (const SeriesSource, source, sources)
        ok = ok && read_source(reader, source);
    return ok;
}
