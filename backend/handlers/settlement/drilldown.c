/* settlement: sums of lines, by the first of day, coordinator, charge, interval and resource that is not
 * given. Each row has the command that opens it. */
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

static void add_row(const Call *call, const char *item, const ChargeName *charge, const LineSum *sum,
                    const char *command)
{
    TABLE_ADD(call->table, cell_text(arena_text(call->arena, item)), cell_text(charge ? charge->code : NULL),
              cell_text(charge ? charge->section : NULL),
              cell_number(charge && sum->mwh != 0 ? published(sum->mwh) : NAN),
              cents_cell(sum->charged_cents), cents_cell(sum->paid_cents), cents_cell(line_sum_cents(sum)),
              cell_number(sum->count), cell_text(quality_word(sum->quality)), cell_text(command));
}

static bool list_days(Call *call)
{
    DayRange days = money_days(call);
    for (Day day = days.last; day >= days.first; day--) {
        DaySum sum;
        if (!sums_of_day(call->engine, (StatementKey){day}, &sum, call->error))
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

/* The request's own arguments, without those that choose among its rows. */
static const char *arguments_of(const Call *call, const Pick *pick)
{
    static const char *const names[] = {"version", "sc", "charge", "at", "resource"};
    Buffer line = {.arena = call->arena};
    buffer_printf(&line, " --day %s", day_label(pick->key.day).text);
    for (int i = 0; i < COUNT(names); i++)
        if (request_text(call->request, names[i]))
            buffer_printf(&line, " --%s=%s", names[i],
                          word_quoted(call->arena, request_text(call->request, names[i])));
    return line.bytes;
}

static void add_group(const Call *call, const Pick *pick, Grouping grouping, const Line *one,
                      const LineSum *sum)
{
    static const char *const names[] = {"sc", "charge", "at", "resource"};
    Label start = time_rfc3339(one->start), shown = time_brief(one->start, one->start);
    const char *values[] = {pick->parties->names.list.items[one->sc], charges[one->charge].name, start.text,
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
                         arguments_of(call, pick), narrower));
}

static void note_path(const Call *call, const Pick *pick, const Statement *statement, const LineSum *total)
{
    Buffer path = {.arena = call->arena};
    const char *steps[] = {
        money_heading(call, statement), pick->sc < 0 ? NULL : pick->parties->names.list.items[pick->sc],
        request_text(call->request, "charge"),
        pick->window.from ? arena_text(call->arena, time_brief(pick->window.from, pick->window.from).text)
                          : NULL,
        request_text(call->request, "resource")};
    for (int i = 0; i < COUNT(steps); i++)
        if (steps[i])
            buffer_join(&path, " > ", steps[i]);
    int64_t cents = line_sum_cents(total);
    notes_add(call->notes, "%s: %s $%s", path.bytes,
              cents > 0   ? "pays"
              : cents < 0 ? "is paid"
                          : "sums to",
              number_grouped(fabs((double)cents) / 100, 2).text);
}

bool handle_settlement(Call *call)
{
    Pick pick;
    TABLE_START(call->table, columns);
    if (!money_pick(call, &pick))
        return false;
    bool has_charge = request_text(call->request, "charge");
    if (!request_text(call->request, "day") && !request_text(call->request, "version") && pick.sc < 0 &&
        pick.meter < 0 && !has_charge && !pick.window.from)
        return list_days(call);
    const Statement *statement = statements_get(call->engine, pick.key, call->error);
    if (!statement)
        return false;
    Grouping grouping = pick.sc < 0 && pick.meter < 0 ? BY_PARTY
                        : !has_charge                 ? BY_CHARGE
                        : !pick.window.from           ? BY_INTERVAL
                                                      : BY_METER;
    const int counts[] = {pick.parties->count, CHARGE_COUNT, MOST_HOURS * HOUR_INTERVALS,
                          meter_count(call->grid) + 1};
    LineSum *sums = NEW(call->arena, LineSum, counts[grouping]), total = {0};
    const Line **ones = NEW(call->arena, const Line *, counts[grouping]);
    Instant midnight = day_start(pick.key.day);
    EACH_LINE (line, statement)
        if (pick_has(&pick, line)) {
            int group = group_of(grouping, line, midnight);
            line_sum_add(&sums[group], line);
            line_sum_add(&total, line);
            ones[group] = line;
        }
    for (int group = 0; group < counts[grouping]; group++)
        if (ones[group])
            add_group(call, &pick, grouping, ones[group], &sums[group]);
    note_path(call, &pick, statement, &total);
    return true;
}
