/* Adds up statement lines for `settlement show`. They are grouped by the first of day, coordinator, charge,
 * interval and resource that the request does not name, and each row has the command that opens it. */
#include "backend/handlers/settlement/money.h"
#include "common/words.h"

typedef enum { BY_PARTY, BY_CHARGE, BY_INTERVAL, BY_METER } Grouping;

static const Column columns[] = {{"item"},
                                 {"code"},
                                 {"section"},
                                 {"mwh", COLUMN_MW},
                                 {"charged", COLUMN_PRICE},
                                 {"paid", COLUMN_PRICE},
                                 {"amount", COLUMN_PRICE},
                                 {"lines", COLUMN_INTEGER},
                                 {"flag"},
                                 {"command"}};

static void add_row(const Call *call, const char *item, const ChargeName *charge, const LineTotal *sum,
                    const char *command)
{
    TABLE_ADD(call->table, cell_text(arena_text(call->arena, item)), cell_text(charge ? charge->code : NULL),
              cell_text(charge ? charge->section : NULL),
              cell_number(charge && sum->mwh != 0 ? published(sum->mwh) : NAN),
              cents_cell(sum->charged_cents), cents_cell(sum->paid_cents), cents_cell(line_total_cents(sum)),
              cell_number(sum->count), cell_text(quality_word(sum->quality)), cell_text(command));
}

static bool list_days(Call *call)
{
    DayRange days = money_days(call);
    for (Day day = days.last; day >= days.first; day--) {
        DayTotal sum;
        if (!statement_totals_of_day(call->engine, (StatementKey){day}, &sum, call->error))
            return false;
        add_row(
            call,
            money_heading(call, &(Statement){sum.key, {0, sum.through}, sum.through == day_start(day + 1)}),
            NULL, &sum.all, arena_printf(call->arena, "settlement --day %s", day_label(day).text));
    }
    notes_add(call->notes, "Trading days. A positive amount is what a coordinator pays.");
    return true;
}

static int group_of(Grouping grouping, const Line *line, Instant midnight)
{
    const int groups[] = {line->sc, line->charge, (int)((line->start - midnight) / (5 * MINUTE)),
                          line->meter + 1};
    return groups[grouping];
}

/* Returns the request's options that select lines, without those that sort or page the rows. */
static const char *arguments_of(const Call *call, const LineFilter *filter)
{
    static const char *const names[] = {"version", "sc", "charge", "at", "resource"};
    Buffer line = {.arena = call->arena};
    buffer_printf(&line, " --day %s", day_label(filter->key.day).text);
    for (int i = 0; i < COUNT(names); i++)
        if (request_text(call->request, names[i]))
            buffer_printf(&line, " --%s=%s", names[i],
                          word_quoted(call->arena, request_text(call->request, names[i])));
    return line.bytes;
}

static void add_group(const Call *call, const LineFilter *filter, Grouping grouping, const Line *one,
                      const LineTotal *sum)
{
    static const char *const names[] = {"sc", "charge", "at", "resource"};
    Label start = time_rfc3339(one->start), shown = time_brief(one->start, one->start);
    const char *values[] = {filter->parties->names.list.items[one->sc], charges[one->charge].name, start.text,
                            one->meter == NO_METER ? NULL : meter_name(call->grid, one->meter)};
    bool is_last = grouping == BY_METER || (grouping == BY_INTERVAL && sum->count == 1);
    const char *narrower = values[grouping] && !request_text(call->request, names[grouping])
                               ? arena_printf(call->arena, " --%s=%s", names[grouping],
                                              word_quoted(call->arena, values[grouping]))
                               : "";
    const char *item = grouping == BY_INTERVAL
                           ? arena_printf(call->arena, "%s HE%02d", shown.text, hour_ending(one->start))
                       : values[grouping] ? values[grouping]
                                          : values[BY_PARTY];
    add_row(call, item, grouping == BY_PARTY ? NULL : &charges[one->charge], sum,
            arena_printf(call->arena, "%s%s%s", is_last ? "explain charge" : "settlement",
                         arguments_of(call, filter), narrower));
}

static void note_path(const Call *call, const LineFilter *filter, const Statement *statement,
                      const LineTotal *total)
{
    Buffer path = {.arena = call->arena};
    const char *steps[] = {
        money_heading(call, statement), filter->sc < 0 ? NULL : filter->parties->names.list.items[filter->sc],
        request_text(call->request, "charge"),
        filter->window.from
            ? arena_text(call->arena, time_brief(filter->window.from, filter->window.from).text)
            : NULL,
        request_text(call->request, "resource")};
    for (int i = 0; i < COUNT(steps); i++)
        if (steps[i])
            buffer_join(&path, " > ", steps[i]);
    int64_t cents = line_total_cents(total);
    notes_add(call->notes, "%s: %s $%s", path.bytes,
              cents > 0   ? "pays"
              : cents < 0 ? "is paid"
                          : "sums to",
              number_grouped(fabs((double)cents) / 100, 2).text);
}

bool handle_settlement(Call *call)
{
    LineFilter filter;
    TABLE_START(call->table, columns);
    if (!money_read_filter(call, &filter))
        return false;
    bool has_charge = request_text(call->request, "charge");
    if (!request_text(call->request, "day") && !request_text(call->request, "version") && filter.sc < 0 &&
        filter.meter < 0 && !has_charge && !filter.window.from)
        return list_days(call);
    const Statement *statement = statements_get(call->engine, filter.key, call->error);
    if (!statement)
        return false;
    Grouping grouping = filter.sc < 0 && filter.meter < 0 ? BY_PARTY
                        : !has_charge                     ? BY_CHARGE
                        : !filter.window.from             ? BY_INTERVAL
                                                          : BY_METER;
    const int counts[] = {filter.parties->count, CHARGE_COUNT, MOST_HOURS * HOUR_INTERVALS,
                          meter_count(call->grid) + 1};
    LineTotal *totals = NEW(call->arena, LineTotal, counts[grouping]), total = {0};
    const Line **ones = NEW(call->arena, const Line *, counts[grouping]);
    Instant midnight = day_start(filter.key.day);
    EACH_LINE (line, statement)
        if (filter_keeps(&filter, line)) {
            int group = group_of(grouping, line, midnight);
            line_total_add(&totals[group], line);
            line_total_add(&total, line);
            ones[group] = line;
        }
    for (int group = 0; group < counts[grouping]; group++)
        if (ones[group])
            add_group(call, &filter, grouping, ones[group], &totals[group]);
    note_path(call, &filter, statement, &total);
    return true;
}
