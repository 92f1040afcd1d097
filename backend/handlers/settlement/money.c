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

static bool pick_charges(const Call *call, Pick *pick)
{
    const char *text = request_text(call->request, "charge");
    Words known = {0};
    bool found = false;
    for (Charge charge = 0; charge < CHARGE_COUNT; charge++) {
        found |= pick->charges[charge] =
            !text || text_same(text, charges[charge].code) || text_same(text, charges[charge].name);
        PUSH(call->arena, known, charges[charge].code);
        PUSH(call->arena, known, charges[charge].name);
    }
    if (!found)
        names_unknown("charge", text, &known, call->error);
    return found;
}

/* A time with no date is on the statement's own day. */
static bool pick_time(const Call *call, const Pick *pick, const char *name, Instant *time)
{
    Call on_the_day = *call;
    on_the_day.now = trading_day(call->now) == pick->key.day ? call->now : day_start(pick->key.day);
    return call_time(&on_the_day, name, time);
}

static bool pick_window(const Call *call, Pick *pick)
{
    Instant at = NEVER;
    if (!pick_time(call, pick, "from", &pick->window.from) ||
        !pick_time(call, pick, "to", &pick->window.to) || !pick_time(call, pick, "at", &at))
        return false;
    if (pick->window.to < pick->window.from)
        return FAIL(call->error, "--to (%s) is before --from (%s)", time_label(pick->window.to).text,
                    time_label(pick->window.from).text);
    pick->window = at == NEVER ? pick->window : market_interval(MARKET_RTD, at);
    Day named = trading_day(pick->window.from);
    if (!request_text(call->request, "day") && named >= money_days(call).first &&
        named <= money_days(call).last)
        pick->key.day = named;
    return true;
}

bool money_pick(const Call *call, Pick *pick)
{
    const char *resource = request_text(call->request, "resource");
    statements_hold(call->engine, call->request);
    *pick = (Pick){{money_days(call).last}, statements_parties(call->engine), -1, -1, .window = {0, NEVER}};
    if (!money_day(call, "day", &pick->key.day) || !call_name(call, "sc", &pick->parties->names, &pick->sc) ||
        (resource && !meter_named(call->grid, resource, &pick->meter, call->error)) ||
        !pick_charges(call, pick) || !pick_window(call, pick))
        return false;
    int latest = statements_latest_version(call->engine, pick->key.day);
    pick->key.version = (int)request_number(call->request, "version", latest);
    return (pick->key.version >= 1 && pick->key.version <= latest) ||
           FAIL(call->error, "version: the statement for %s has %s%d", day_label(pick->key.day).text,
                latest > 1 ? "versions 1 to " : "only version ", latest);
}

const char *money_heading(const Call *call, const Statement *statement)
{
    return arena_printf(call->arena, "%s, version %d%s%s", day_label(statement->key.day).text,
                        statement->key.version, statement->is_whole ? "" : ", so far to ",
                        statement->is_whole ? "" : time_brief(statement->span.to, statement->span.to).text);
}

const InstructionSum *money_of_instructions(const Call *call)
{
    LIST(InstructionSum) sums = {0};
    PUSH(call->arena, sums, (InstructionSum){0});
    for (int i = 0; i < call->desk->records.count; i++) {
        Record record = call->desk->records.items[i];
        InstructionSum sum = {0};
        if (!record_is_instruction(record.kind))
            continue;
        statements_hold(call->engine, call->request);
        if (!sums_of_instruction(call->engine, &record, &sum, call->error))
            return NULL;
        while (sums.count <= record.id)
            PUSH(call->arena, sums, sum);
    }
    return sums.items;
}
