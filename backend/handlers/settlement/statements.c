/* statement, explain charge, differences: the lines of a day */
#include <stdlib.h>

#include "backend/handlers/settlement/money.h"

enum { MOST_ROWS = 3000000, MOST_EXPLAINED = 200 };

#define LINE_COLUMNS                                                                                         \
    {"start", COLUMN_TIME}, {"sc"}, {"resource"}, {"code"}, {"name"},                                        \
    {                                                                                                        \
        "section"                                                                                            \
    }
#define LINE_CELLS(call, pick, line, start)                                                                  \
    start, cell_text((pick)->parties->names.list.items[(line)->sc]),                                         \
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
    Pick pick;
    const Statement *statement =
        money_pick(call, &pick) ? statements_get(call->engine, pick.key, call->error) : NULL;
    if (!statement)
        return false;
    Selection page = request_selection(call->request);
    Cell starts[MOST_HOURS * HOUR_INTERVALS] = {0};
    Instant midnight = day_start(pick.key.day);
    int total = 0, flags[QUALITY_ESTIMATED + 1] = {0};
    TABLE_START(call->table, columns);
    call->table->is_cut = !page.filter && !page.sort;
    page = call->table->is_cut ? page : (Selection){0};
    EACH_LINE (line, statement) {
        if (!pick_has(&pick, line))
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
        TABLE_ADD(call->table, LINE_CELLS(call, &pick, line, *start), cell_number(line->mwh),
                  cell_number(line->price), cents_cell(line->cents), cell_text(quality_word(line->quality)),
                  line->instruction ? cell_number(line->instruction) : cell_empty());
    }
    call->table->offset = min_int(page.offset, total);
    call->table->omitted = total - call->table->rows.count;
    note_flags(call, statement, flags);
    return true;
}

static bool is_picked(const Line *line, const void *pick)
{
    return pick_has(pick, line);
}

/* With --at, a line of the hour or the FMM interval that holds that time will do, if none starts then. */
static Lines lines_to_explain(const Call *call, const Statement *statement, Pick *pick)
{
    Instant at = pick->window.from;
    const Instant starts[] = {at, interval_start(at, 15 * MINUTE), hour_start(at), day_start(pick->key.day)};
    Lines found = {0};
    for (int i = 0; i < (request_text(call->request, "at") ? COUNT(starts) : 1) && !found.count; i++) {
        pick->window = i ? (Window){starts[i], starts[i] + 1} : pick->window;
        EACH_LINE (line, statement)
            if (found.count <= MOST_EXPLAINED && pick_has(pick, line) &&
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
    Pick pick;
    const Statement *statement =
        money_pick(call, &pick) ? statements_get(call->engine, pick.key, call->error) : NULL;
    if (!statement)
        return false;
    Lines wanted = lines_to_explain(call, statement, &pick);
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
    Trace trace = {call->arena, is_picked, &pick};
    if (!statements_trace(call->engine, pick.key, span, with_day, &trace, call->error))
        return false;
    TABLE_START(call->table, columns);
    EACH (const Worked, each, trace.found)
        TABLE_ADD(call->table, LINE_CELLS(call, &pick, &each->line, cell_time(call->arena, each->line.start)),
                  cell_number(each->line.mwh), cell_number(each->line.price), cents_cell(each->line.cents),
                  cell_text(quality_word(each->line.quality)), cell_text(each->formula));
    return true;
}

typedef struct {
    const Line *line;
    bool is_later;
} Side;

static int by_identity(const void *left, const void *right)
{
    const Line *a = ((const Side *)left)->line, *b = ((const Side *)right)->line;
    return a->start != b->start   ? (a->start > b->start ? 1 : -1)
           : a->sc != b->sc       ? a->sc - b->sc
           : a->meter != b->meter ? a->meter - b->meter
                                  : a->charge - b->charge;
}

static void add_differences(const Call *call, const Pick *pick, const Statement *const versions[2])
{
    LIST(Side) sides = {0};
    for (int v = 0; v < 2; v++)
        EACH_LINE (line, versions[v])
            if (pick_has(pick, line) && line->start < earlier(versions[0]->span.to, versions[1]->span.to))
                PUSH(call->arena, sides, (Side){line, v});
    if (sides.count)
        qsort(sides.items, (size_t)sides.count, sizeof *sides.items, by_identity);
    for (int first = 0, end = 0; first < sides.count; first = end) {
        const Line *line = sides.items[first].line;
        LineSum sums[2] = {0};
        for (; end < sides.count && by_identity(&sides.items[first], &sides.items[end]) == 0; end++)
            line_sum_add(&sums[sides.items[end].is_later], sides.items[end].line);
        int64_t before = line_sum_cents(&sums[0]), after = line_sum_cents(&sums[1]);
        if (before != after)
            TABLE_ADD(call->table, LINE_CELLS(call, pick, line, cell_time(call->arena, line->start)),
                      cents_cell(before), cents_cell(after), cents_cell(after - before),
                      cell_text(quality_word(sums[1].quality)));
    }
}

bool handle_differences(Call *call)
{
    static const Column columns[] = {
        LINE_COLUMNS, {"before", COLUMN_PRICE}, {"after", COLUMN_PRICE}, {"change", COLUMN_PRICE}, {"flag"}};
    Pick pick;
    if (!money_pick(call, &pick))
        return false;
    StatementKey before = {pick.key.day, (int)request_number(call->request, "since", pick.key.version - 1)};
    if (before.version < 1 || before.version >= pick.key.version)
        return FAIL(call->error,
                    pick.key.version > 1
                        ? "since: for %s, give a version before %d"
                        : "nothing comes before the statement for %s, version %d; see: correction list",
                    day_label(pick.key.day).text, pick.key.version);
    const Statement *versions[2] = {statements_get(call->engine, before, call->error)};
    if (!versions[0] || !(versions[1] = statements_get(call->engine, pick.key, call->error)))
        return false;
    TABLE_START(call->table, columns);
    add_differences(call, &pick, versions);
    notes_add(call->notes, "The statement for %s, against version %d.", money_heading(call, versions[1]),
              before.version);
    return true;
}
