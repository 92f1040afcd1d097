/* Lists the lines of a day's statement, explains the formula of a line, and compares two versions of a
 * statement. */
#include <stdlib.h>

#include "backend/handlers/settlement/money.h"

enum { MOST_ROWS = 3000000, MOST_EXPLAINED = 200 };

#define LINE_COLUMNS                                                                                         \
    {"start", COLUMN_TIME}, {"sc"}, {"resource"}, {"code"}, {"name"},                                        \
    {                                                                                                        \
        "section"                                                                                            \
    }
#define LINE_CELLS(call, filter, line, start)                                                                \
    start, cell_text((filter)->parties->names.list.items[(line)->sc]),                                       \
        cell_text((line)->meter == NO_METER ? NULL : meter_name((call)->grid, (line)->meter)),               \
        cell_text(charges[(line)->charge].code), cell_text(charges[(line)->charge].name),                    \
        cell_text(charges[(line)->charge].section)

static void note_flags(const Call *call, const Statement *statement, const int *counts)
{
    Buffer flags = {.arena = call->arena};
    for (Quality quality = QUALITY_ADMINISTRATIVE; quality <= QUALITY_ESTIMATED; quality++)
        if (counts[quality])
            buffer_join(
                &flags, ", ",
                arena_printf(call->arena, "%s %s", number_mw(counts[quality]).text, quality_word(quality)));
    if (flags.length || !statement->is_whole || statement->key.version > 1)
        notes_add(call->notes, "The statement for %s.%s%s%s", money_heading(call, statement),
                  flags.length ? " Lines that are flagged: " : "", buffer_text(&flags),
                  flags.length ? "." : "");
}

/* A day can have millions of lines, so a page that needs no sorting is cut before its rows are made. */
bool handle_statement(Call *call)
{
    static const Column columns[] = {
        LINE_COLUMNS, {"mwh", COLUMN_NUMBER},         {"price", COLUMN_PRICE}, {"amount", COLUMN_PRICE},
        {"flag"},     {"instruction", COLUMN_INTEGER}};
    LineFilter filter;
    const Statement *statement =
        money_read_filter(call, &filter) ? statements_get(call->engine, filter.key, call->error) : NULL;
    if (!statement)
        return false;
    Selection page = request_selection(call->request);
    Cell starts[MOST_HOURS * HOUR_INTERVALS] = {0};
    Instant midnight = day_start(filter.key.day);
    int total = 0, flags[QUALITY_ESTIMATED + 1] = {0};
    TABLE_START(call->table, columns);
    call->table->is_cut = !page.filter && !page.sort;
    page = call->table->is_cut ? page : (Selection){0};
    EACH_LINE (line, statement) {
        if (!filter_keeps(&filter, line))
            continue;
        flags[line->quality]++;
        if (total++ < page.offset || (page.limit && call->table->rows.count == page.limit))
            continue;
        if (call->table->rows.count == MOST_ROWS)
            return FAIL(
                call->error,
                "that is more than %s rows; ask for one --sc, --resource or --charge, or for a shorter range",
                number_mw(MOST_ROWS).text);
        Cell *start = &starts[(line->start - midnight) / (5 * MINUTE)];
        *start = start->text ? *start : cell_time(call->arena, line->start);
        TABLE_ADD(call->table, LINE_CELLS(call, &filter, line, *start), cell_number(line->mwh),
                  cell_number(line->price), cents_cell(line->cents), cell_text(quality_word(line->quality)),
                  line->instruction ? cell_number(line->instruction) : cell_empty());
    }
    call->table->offset = min_int(page.offset, total);
    call->table->omitted = total - call->table->rows.count;
    note_flags(call, statement, flags);
    return true;
}

static bool is_kept(const Line *line, const void *filter)
{
    return filter_keeps(filter, line);
}

/* Returns the lines that the request selects. If none starts at the time of --at, it returns those of the FMM
 * interval, the hour or the day that holds that time. */
static Lines lines_to_explain(const Call *call, const Statement *statement, LineFilter *filter)
{
    Instant at = filter->window.from;
    const Instant starts[] = {at, interval_start(at, 15 * MINUTE), hour_start(at),
                              day_start(filter->key.day)};
    Lines found = {0};
    for (int i = 0; i < (request_text(call->request, "at") ? COUNT(starts) : 1) && !found.count; i++) {
        filter->window = i ? (Window){starts[i], starts[i] + 1} : filter->window;
        EACH_LINE (line, statement)
            if (found.count <= MOST_EXPLAINED && filter_keeps(filter, line) &&
                (!i || charge_length(line->charge) > at - line->start))
                PUSH(call->arena, found, *line);
    }
    return found;
}

bool handle_explain_charge(Call *call)
{
    static const Column columns[] = {
        LINE_COLUMNS, {"mwh", COLUMN_NUMBER},   {"price", COLUMN_PRICE}, {"amount", COLUMN_PRICE},
        {"flag"},     {"formula", COLUMN_PROSE}};
    LineFilter filter;
    const Statement *statement =
        money_read_filter(call, &filter) ? statements_get(call->engine, filter.key, call->error) : NULL;
    if (!statement)
        return false;
    Lines wanted = lines_to_explain(call, statement, &filter);
    if (!wanted.count || wanted.count > MOST_EXPLAINED)
        return FAIL(
            call->error,
            wanted.count
                ? "that is too many lines of the statement for %s; narrow them with --at, --sc or --resource"
                : "the statement for %s has no such line",
            money_heading(call, statement));
    Window span = {NEVER, 0};
    bool with_day = false;
    EACH (const Line, line, wanted) {
        span = (Window){earlier(span.from, line->start), later(span.to, line->start + 1)};
        with_day |= charge_needs_day(line->charge);
    }
    Trace trace = {call->arena, is_kept, &filter};
    if (!statements_trace(call->engine, filter.key, span, with_day, &trace, call->error))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Worked, each, trace.found)
        TABLE_ADD(call->table,
                  LINE_CELLS(call, &filter, &each->line, cell_time(call->arena, each->line.start)),
                  cell_number(each->line.mwh), cell_number(each->line.price), cents_cell(each->line.cents),
                  cell_text(quality_word(each->line.quality)), cell_text(each->formula));
    return true;
}

typedef struct {
    const Line *line;
    bool is_later;
} VersionLine;

static int by_identity(const void *left, const void *right)
{
    const Line *a = ((const VersionLine *)left)->line, *b = ((const VersionLine *)right)->line;
    return a->start != b->start   ? (a->start > b->start ? 1 : -1)
           : a->sc != b->sc       ? a->sc - b->sc
           : a->meter != b->meter ? a->meter - b->meter
                                  : a->charge - b->charge;
}

static void add_differences(const Call *call, const LineFilter *filter, const Statement *const versions[2])
{
    LIST(VersionLine) lines = {0};
    for (int v = 0; v < 2; v++)
        EACH_LINE (line, versions[v])
            if (filter_keeps(filter, line) &&
                line->start < earlier(versions[0]->span.to, versions[1]->span.to))
                PUSH(call->arena, lines, (VersionLine){line, v});
    if (lines.count)
        qsort(lines.items, (size_t)lines.count, sizeof *lines.items, by_identity);
    for (int first = 0, end = 0; first < lines.count; first = end) {
        const Line *line = lines.items[first].line;
        LineTotal totals[2] = {0};
        for (; end < lines.count && by_identity(&lines.items[first], &lines.items[end]) == 0; end++)
            line_total_add(&totals[lines.items[end].is_later], lines.items[end].line);
        int64_t before = line_total_cents(&totals[0]), after = line_total_cents(&totals[1]);
        if (before != after)
            TABLE_ADD(call->table, LINE_CELLS(call, filter, line, cell_time(call->arena, line->start)),
                      cents_cell(before), cents_cell(after), cents_cell(after - before),
                      cell_text(quality_word(totals[1].quality)));
    }
}

bool handle_differences(Call *call)
{
    static const Column columns[] = {
        LINE_COLUMNS, {"before", COLUMN_PRICE}, {"after", COLUMN_PRICE}, {"change", COLUMN_PRICE}, {"flag"}};
    LineFilter filter;
    if (!money_read_filter(call, &filter))
        return false;
    StatementKey before = {filter.key.day,
                           (int)request_number(call->request, "since", filter.key.version - 1)};
    if (before.version < 1 || before.version >= filter.key.version)
        return FAIL(call->error,
                    filter.key.version > 1
                        ? "since: for %s, give a version before %d"
                        : "nothing comes before the statement for %s, version %d; see: correction list",
                    day_label(filter.key.day).text, filter.key.version);
    const Statement *versions[2] = {statements_get(call->engine, before, call->error)};
    if (!versions[0] || !(versions[1] = statements_get(call->engine, filter.key, call->error)))
        return false;
    TABLE_START(call->table, columns);
    add_differences(call, &filter, versions);
    notes_add(call->notes, "The statement for %s, against version %d.", money_heading(call, versions[1]),
              before.version);
    return true;
}
