/* Reads from a request which statement and which of its lines are wanted, and finds what each instruction was
 * paid. */
#include "backend/handlers/settlement/money.h"

#include "backend/market/timeline.h"

DayRange money_days(const Call *call)
{
    Window published = engine_published(call->engine, MARKET_RTD);
    return (DayRange){trading_day(published.from),
                      trading_day(later(published.from, earlier(call->now, published.to - 1)))};
}

bool money_day(const Call *call, const char *name, Day *day)
{
    const char *text = request_text(call->request, name);
    DayRange days = money_days(call);
    Stamp stamp;
    if (!text)
        return true;
    if (!sheet_stamp(text, days, &stamp, &(Error){0}) || !stamp.day_count || stamp.has_time)
        return FAIL(call->error, "%s: '%s' is not a day; write one such as %s", name,
                    error_excerpt(text).text, day_label(days.last).text);
    *day = stamp.days[0];
    return (*day >= days.first && *day <= days.last) ||
           FAIL(call->error, "%s: there is no statement for %s; they run from %s to %s", name,
                day_label(*day).text, day_label(days.first).text, day_label(days.last).text);
}

static bool read_charges(const Call *call, LineFilter *filter)
{
    const char *text = request_text(call->request, "charge");
    Words known = {0};
    bool found = false;
    for (Charge charge = 0; charge < CHARGE_COUNT; charge++) {
        found |= filter->charges[charge] =
            !text || text_same(text, charges[charge].code) || text_same(text, charges[charge].name);
        PUSH(call->arena, known, charges[charge].code);
        PUSH(call->arena, known, charges[charge].name);
    }
    if (!found)
        names_unknown("charge", text, &known, call->error);
    return found;
}

/* Reads a time option. A time with no date is taken to be on the statement's own day. */
static bool read_time(const Call *call, const LineFilter *filter, const char *name, Instant *time)
{
    Call on_the_day = *call;
    on_the_day.now = trading_day(call->now) == filter->key.day ? call->now : day_start(filter->key.day);
    return call_time(&on_the_day, name, time);
}

static bool read_window(const Call *call, LineFilter *filter)
{
    Instant at = NEVER;
    if (!read_time(call, filter, "from", &filter->window.from) ||
        !read_time(call, filter, "to", &filter->window.to) || !read_time(call, filter, "at", &at))
        return false;
    if (filter->window.to < filter->window.from)
        return FAIL(call->error, "--to (%s) is before --from (%s)", time_label(filter->window.to).text,
                    time_label(filter->window.from).text);
    filter->window = at == NEVER ? filter->window : market_interval(MARKET_RTD, at);
    Day named = trading_day(filter->window.from);
    if (!request_text(call->request, "day") && named >= money_days(call).first &&
        named <= money_days(call).last)
        filter->key.day = named;
    return true;
}

bool money_read_filter(const Call *call, LineFilter *filter)
{
    const char *resource = request_text(call->request, "resource");
    statements_hold(call->engine, call->request);
    *filter =
        (LineFilter){{money_days(call).last}, statements_parties(call->engine), -1, -1, .window = {0, NEVER}};
    if (!money_day(call, "day", &filter->key.day) ||
        !call_name(call, "sc", &filter->parties->names, &filter->sc) ||
        (resource && !meter_named(call->grid, resource, &filter->meter, call->error)) ||
        !read_charges(call, filter) || !read_window(call, filter))
        return false;
    int latest = statements_latest_version(call->engine, filter->key.day);
    filter->key.version = (int)request_number(call->request, "version", latest);
    return (filter->key.version >= 1 && filter->key.version <= latest) ||
           FAIL(call->error, "version: the statement for %s has %s%d", day_label(filter->key.day).text,
                latest > 1 ? "versions 1 to " : "only version ", latest);
}

const char *money_heading(const Call *call, const Statement *statement)
{
    return arena_printf(call->arena, "%s, version %d%s%s", day_label(statement->key.day).text,
                        statement->key.version, statement->is_whole ? "" : ", so far to ",
                        statement->is_whole ? "" : time_brief(statement->span.to, statement->span.to).text);
}

const InstructionTotal *money_of_instructions(const Call *call)
{
    LIST(InstructionTotal) totals = {0};
    PUSH(call->arena, totals, (InstructionTotal){0});
    for (int i = 0; i < call->desk->records.count; i++) {
        Record record = call->desk->records.items[i];
        InstructionTotal sum = {0};
        if (!record_is_instruction(record.kind))
            continue;
        statements_hold(call->engine, call->request);
        if (!statement_totals_of_instruction(call->engine, &record, &sum, call->error))
            return NULL;
        while (totals.count <= record.id)
            PUSH(call->arena, totals, sum);
    }
    return totals.items;
}
