/* Takes telemetry, forecasts and outages from outside systems, and serves them the feed of instructions and
 * notices. */
#include <string.h>

#include "backend/formats/input_files.h"
#include "backend/handlers/call.h"
#include "backend/handlers/markets/orders.h"
#include "backend/handlers/network/outages.h"
#include "backend/operations/instruction.h"

static InputReader reader_of(const Call *call)
{
    return (InputReader){call->arena, call->desk, call->now, call->notes, call->error};
}

static bool show_count(Call *call, int count)
{
    NamedCell cells[] = {{{"time", COLUMN_TIME}, cell_time(call->arena, call->now)},
                         {{"rows", COLUMN_INTEGER}, cell_number(count)}};
    table_of_one_row(call->table, cells, COUNT(cells));
    return true;
}

bool handle_telemetry(Call *call)
{
    static const Column columns[] = {
        {"resource"}, {"mw", COLUMN_MW}, {"time", COLUMN_TIME}, {"age_seconds", COLUMN_INTEGER}, {"state"}};
    TABLE_START(call->table, columns);
    for (int meter = 0; call->grid->pattern_days && meter < meter_count(call->grid); meter++) {
        Point seen = call->desk->telemetry[meter];
        double age = seen.time ? (double)later(0, call->now - seen.time) : NAN;
        TABLE_ADD(call->table, cell_text(meter_name(call->grid, meter)),
                  cell_number(seen.time ? seen.value : NAN),
                  cell_time(call->arena, seen.time ? seen.time : NEVER), cell_number(age),
                  cell_text(!seen.time                                       ? "none"
                            : age > call->grid->tariff.old_telemetry_seconds ? "old"
                                                                             : "current"));
    }
    return true;
}

static bool check_live(const Call *call)
{
    return engine_is_live(call->engine) ||
           FAIL(call->error, "only a live backend takes telemetry; a simulated grid makes its own");
}

bool handle_telemetry_set(Call *call)
{
    InputReader reader = reader_of(call);
    Change *change = &call->effect.change;
    Instant time = call->now;
    if (!check_live(call) || !call_time(call, "time", &time))
        return false;
    change->kind = CHANGE_TELEMETRY;
    EACH (const Argument, argument, call->request->arguments) {
        const char *equals = strrchr(argument->value, '=');
        Input reading = {0, BID_MARKET_RTM, {time}};
        if (argument->parameter->kind != VALUE_SHARE)
            continue;
        number_parse_typed(equals + 1, &reading.point.value);
        if (!meter_named(
                call->grid,
                text_trim(arena_slice(call->arena, argument->value, (size_t)(equals - argument->value))),
                &reading.meter, call->error) ||
            !input_check_reading(&reader, reading))
            return false;
        PUSH(call->arena, change->inputs, reading);
    }
    return show_count(call, change->inputs.count);
}

bool handle_telemetry_submit(Call *call)
{
    InputReader reader = reader_of(call);
    File file;
    return check_live(call) && call_file(call, &file) &&
           telemetry_file_read(&reader, &file, &call->effect.change) &&
           show_count(call, call->effect.change.inputs.count);
}

bool handle_forecast_submit(Call *call)
{
    InputReader reader = reader_of(call);
    File file;
    return call_file(call, &file) &&
           forecast_file_read(&reader, &file, engine_published(call->engine, MARKET_RTD).to,
                              &call->effect.change) &&
           show_count(call, call->effect.change.inputs.count);
}

bool handle_outage_submit(Call *call)
{
    InputReader reader = reader_of(call);
    File file;
    if (!call_file(call, &file) || !outage_file_read(&reader, &file, &call->effect.change))
        return false;
    table_start(call->table, outage_table.columns, outage_table.column_count);
    EACH (Record, record, call->effect.change.records) {
        record->user = call->user;
        record->issued = call->now;
        outage_table.add_row(call, record);
    }
    return true;
}

static void add_record(const Call *call, const Record *record, bool ends)
{
    bool is_notice = record->kind == RECORD_NOTICE;
    TABLE_ADD(call->table, cell_number((double)(ends ? record->ended_seq : record->seq)),
              cell_time(call->arena, ends ? record->ended_at : record->issued),
              cell_text(record_kinds[record->kind].word), cell_number(record->id),
              cell_text(!ends             ? "issued"
                        : record->amended ? "replaced"
                                          : "ended"),
              cell_text(order_subject(call, record)),
              cell_text(is_notice ? levels[record->notice.level].word
                                  : arena_text(call->arena, instruction_order(&record->instruction).text)),
              finite_cell(is_notice ? NAN : record->instruction.min_mw),
              finite_cell(is_notice ? NAN : record->instruction.max_mw),
              cell_time(call->arena, record->window.from),
              cell_time(call->arena, ends ? record->window.to : record->planned_to),
              cell_text(is_notice && record->notice.text ? record->notice.text : record->reason));
}

static void add_shed(const Call *call, const ShedOrder *order)
{
    for (int a = 0; a < call->grid->areas.count; a++) {
        double mw = (double)order->changes[a] / 10;
        if (mw != 0)
            TABLE_ADD(call->table, cell_number((double)order->seq), cell_time(call->arena, order->time),
                      cell_text("curtailment"), cell_empty(), cell_text("issued"),
                      cell_text(call->grid->areas.items[a].name),
                      cell_text(arena_printf(call->arena, "%s %s", mw > 0 ? "shed" : "restore",
                                             number_plain(fabs(mw), 0, 1).text)),
                      cell_empty(), cell_empty(), cell_time(call->arena, order->time), cell_empty(),
                      cell_text(order->reason));
    }
}

static void gather_feed(const Call *call, int64_t after)
{
    EACH (const Record, record, call->desk->records)
        if (record->ended && record->ended_seq > after && record_has_trait(record->kind, TRAIT_IN_FEED))
            add_record(call, record, true);
    EACH (const Record, record, call->desk->records)
        if (record->seq > after && record_has_trait(record->kind, TRAIT_IN_FEED))
            add_record(call, record, false);
    EACH (const ShedOrder, order, call->desk->sheds)
        if (order->seq > after)
            add_shed(call, order);
}

bool handle_feed(Call *call)
{
    enum { LONGEST_WAIT = 25 };
    static const Column columns[] = {{"seq", COLUMN_INTEGER},
                                     {"time", COLUMN_TIME},
                                     {"kind"},
                                     {"id", COLUMN_INTEGER},
                                     {"event"},
                                     {"subject"},
                                     {"order"},
                                     {"min_mw", COLUMN_MW},
                                     {"max_mw", COLUMN_MW},
                                     {"from", COLUMN_TIME},
                                     {"to", COLUMN_TIME},
                                     {"text"}};
    double until = stopwatch() + fmin(LONGEST_WAIT, request_number(call->request, "wait", 0));
    TABLE_START(call->table, columns);
    for (;;) {
        gather_feed(call, (int64_t)request_number(call->request, "since", 0));
        if (call->table->rows.count || stopwatch() >= until || engine_is_stopping(call->engine))
            return table_select(call->table, (Selection){.sort = "seq"}, call->error);
        engine_await_revision(call->engine, engine_revision(call->engine), until - stopwatch());
    }
}
