/* Reads telemetry, forecast and outage files into one Change each. One bad row refuses the whole file. */
#include "backend/formats/input_files.h"

#include <stdlib.h>
#include <string.h>

#include "backend/formats/sheet.h"
#include "backend/operations/outage.h"

/* How many seconds the sender's clock may be ahead of ours. */
#define CLOCK_SLACK 30

#define FORECAST_REACH (14 * FULL_DAY)

static bool read_sheet(const InputReader *reader, const File *file, const SheetColumn *columns, Sheet *sheet)
{
    return sheet_read_with(
               reader->arena, file, columns,
               (SheetOptions){.has_na = true, .notes = reader->notes, .refuses_unknown_columns = true}, sheet,
               reader->error) &&
           (sheet->rows.count ||
            FAIL_AT(reader->error, file->path, sheet->header_line, "there are no rows below the header"));
}

/* Refuses a value beyond twice a resource's size or ten times an area's load, as a slip such as kW for MW. */
static bool check_size(const InputReader *reader, int meter, double mw)
{
    const Case *grid = reader->desk->grid;
    const Resource *unit = meter_resource(grid, meter);
    double most_mw = unit ? 2 * fmax(1, fmax(unit->pmax, -unit->pmin))
                          : 10 * fmax(0, grid->areas.items[meter - grid->resources.count].load_mw);
    return (mw >= (unit ? -most_mw : 0) && mw <= most_mw) ||
           FAIL(reader->error, "%s MW cannot be right for %s; it must be from %s to %s", number_mw(mw).text,
                meter_name(grid, meter), number_mw(unit ? -most_mw : 0).text, number_mw(most_mw).text);
}

bool input_check_reading(const InputReader *reader, Input reading)
{
    if (reading.point.time > reader->now + CLOCK_SLACK || reading.point.time < reader->now - HOUR)
        return FAIL(reader->error, "time: %s is not within the last hour; it is now %s",
                    time_label(reading.point.time).text, time_label(reader->now).text);
    return check_size(reader, reading.meter, reading.point.value);
}

bool telemetry_file_read(const InputReader *reader, const File *file, Change *change)
{
    enum { METER, MW, TIME };
    static const SheetColumn columns[] = {
        {"resource"}, {"mw", SHEET_NUMBER, true}, {"time", SHEET_TEXT, true}, {0}};
    Sheet sheet;
    *change = (Change){CHANGE_TELEMETRY};
    if (!read_sheet(reader, file, columns, &sheet))
        return false;
    Instant *last_read = NEW(reader->arena, Instant, meter_count(reader->desk->grid));
    EACH (const SheetRow, row, sheet.rows) {
        Input reading = {0, BID_MARKET_RTM, {reader->now, row->numbers[MW]}};
        if (isnan(reading.point.value))
            continue;
        if (!meter_named(reader->desk->grid, row->texts[METER], &reading.meter, reader->error) ||
            (*row->texts[TIME] &&
             !sheet_time(row->texts[TIME], reader->now, &reading.point.time, reader->error)) ||
            !input_check_reading(reader, reading))
            return FAILED_AT(reader->error, file->path, row->line);
        if (last_read[reading.meter] == reading.point.time)
            return FAIL_AT(reader->error, file->path, row->line, "%s is read twice at one time",
                           row->texts[METER]);
        last_read[reading.meter] = reading.point.time;
        PUSH(reader->arena, change->inputs, reading);
    }
    return change->inputs.count ||
           FAIL_AT(reader->error, file->path, sheet.header_line, "no row has a reading under mw");
}

typedef struct {
    Input input;
    int line;
} InputRow;

static bool find_series(const InputReader *reader, const char *text, int *meter)
{
    const Case *grid = reader->desk->grid;
    char *rest = arena_text(reader->arena, text);
    const char *kind = text_trim(strsep(&rest, ":"));
    bool is_load = text_same(kind, "load");
    if (!rest || (!is_load && !text_same(kind, "available")))
        return FAIL(reader->error, "'%s' is not a series; write load:AREA or available:RESOURCE",
                    error_excerpt(text).text);
    if (!names_require(is_load ? &grid->area_names : &grid->resource_names, is_load ? "area" : "resource",
                       text_trim(rest), meter, reader->error))
        return false;
    *meter = is_load ? meter_of_area(grid, *meter) : *meter;
    return true;
}

enum { FORECAST_TIME, FORECAST_SERIES, FORECAST_VALUE, FORECAST_MARKET };

static bool read_forecast(const InputReader *reader, const SheetRow *row, Input *input)
{
    int market = BID_MARKET_RTM;
    input->point.value = row->numbers[FORECAST_VALUE];
    if (!find_series(reader, row->texts[FORECAST_SERIES], &input->meter) ||
        !sheet_time(row->texts[FORECAST_TIME], reader->now, &input->point.time, reader->error) ||
        (*row->texts[FORECAST_MARKET] &&
         !choice_require(bid_markets, "market", row->texts[FORECAST_MARKET], &market, reader->error)))
        return false;
    input->market = market == BID_MARKET_DAM ? BID_MARKET_DAM : BID_MARKET_RTM;
    if (input->point.time > reader->now + FORECAST_REACH)
        return FAIL(reader->error, "time: %s is more than 14 days ahead", time_label(input->point.time).text);
    return input->point.value >= 0 ? check_size(reader, input->meter, input->point.value)
                                   : FAIL(reader->error, "value cannot be negative");
}

static int by_series(const Input *a, const Input *b)
{
    return a->meter != b->meter ? a->meter - b->meter : (int)a->market - (int)b->market;
}

static int in_order(const void *left, const void *right)
{
    const InputRow *a = left, *b = right;
    int order = by_series(&a->input, &b->input);
    order = order ? order : number_compare((double)a->input.point.time, (double)b->input.point.time);
    return order ? order : a->line - b->line;
}

bool forecast_file_read(const InputReader *reader, const File *file, Instant from, Change *change)
{
    static const SheetColumn columns[] = {
        {"time"}, {"series"}, {"value", SHEET_NUMBER}, {"market", SHEET_TEXT, true}, {0}};
    Sheet sheet;
    *change = (Change){CHANGE_FORECAST};
    if (!read_sheet(reader, file, columns, &sheet))
        return false;
    InputRow *entered = NEW(reader->arena, InputRow, sheet.rows.count), *end = entered + sheet.rows.count;
    for (int i = 0; i < sheet.rows.count; i++) {
        entered[i].line = sheet.rows.items[i].line;
        if (!read_forecast(reader, &sheet.rows.items[i], &entered[i].input))
            return FAILED_AT(reader->error, file->path, entered[i].line);
    }
    qsort(entered, (size_t)sheet.rows.count, sizeof *entered, in_order);
    for (const InputRow *each = entered; each < end; each++) {
        Input input = each->input;
        Instant until = each + 1 < end && !by_series(&input, &each[1].input)
                            ? each[1].input.point.time
                            : input.point.time + FORECAST_HOLDS;
        if (until == input.point.time)
            return FAIL_AT(reader->error, file->path, each[1].line,
                           "line %d already has a value of this series for %s", each->line,
                           time_label(until).text);
        input.point.time = later(from, input.point.time);
        if (until > from)
            PUSH(reader->arena, change->inputs, input);
    }
    return change->inputs.count ||
           FAIL_AT(reader->error, file->path, 0,
                   "all of this is for intervals that have been published; a forecast counts from %s",
                   time_label(from).text);
}

enum { OUTAGE_NAME, OUTAGE_CAUSE, OUTAGE_REASON, OUTAGE_FROM, OUTAGE_TO, OUTAGE_MAX };

static bool read_outage(const InputReader *reader, const Desk *desk, const SheetRow *row, Change *change)
{
    Record outage = record_new(RECORD_OUTAGE, (Window){reader->now, NEVER}, row->texts[OUTAGE_REASON]);
    int cause = 0;
    if (!outage_name(desk, row->texts[OUTAGE_NAME], &outage, reader->error) ||
        !choice_require(outage_causes, "cause", row->texts[OUTAGE_CAUSE], &cause, reader->error) ||
        (*row->texts[OUTAGE_FROM] &&
         !sheet_time(row->texts[OUTAGE_FROM], reader->now, &outage.window.from, reader->error)) ||
        (*row->texts[OUTAGE_TO] &&
         !sheet_time(row->texts[OUTAGE_TO], reader->now, &outage.window.to, reader->error)))
        return false;
    outage.outage.cause = (OutageCause)cause;
    if (isnan(row->numbers[OUTAGE_MAX]))
        return outage_open(desk, outage, reader->now, change, reader->error);
    if (outage.kind == RECORD_BRANCH_OUTAGE)
        return FAIL(reader->error, "max_mw is for a resource; give a branch a limit with: limit set");
    Record record = record_recast(&outage, RECORD_DERATE);
    record.derate.cause = (OutageCause)cause;
    record.derate.max_mw = row->numbers[OUTAGE_MAX];
    return outage_derate(desk, record, reader->now, change, reader->error);
}

bool outage_file_read(const InputReader *reader, const File *file, Change *change)
{
    static const SheetColumn columns[] = {{"name"},
                                          {"cause"},
                                          {"reason"},
                                          {"from", SHEET_TEXT, true},
                                          {"to", SHEET_TEXT, true},
                                          {"max_mw", SHEET_NUMBER, true},
                                          {0}};
    Sheet sheet;
    Desk desk = desk_as_of(reader->desk, reader->arena, reader->desk->seq);
    *change = (Change){CHANGE_RECORDS};
    if (!read_sheet(reader, file, columns, &sheet))
        return false;
    EACH (const SheetRow, row, sheet.rows) {
        Change one;
        if (!read_outage(reader, &desk, row, &one))
            return FAILED_AT(reader->error, file->path, row->line);
        desk_apply(&desk, &one, reader->now, "");
        PUSH(reader->arena, change->records, one.record);
    }
    return true;
}
