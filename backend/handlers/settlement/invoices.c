/* Builds each coordinator's invoice from the statements of a range of days (11.29). */
#include "backend/handlers/settlement/money.h"

typedef struct {
    StatementKey key;
    int64_t *cents; /* by party: what this version adds to the one before */
} Billed;

typedef LIST(Billed) Bills;

static bool bill_day(const Call *call, Day day, Bills *bills)
{
    int parties = statements_parties(call->engine)->count;
    int64_t *so_far = NEW(call->arena, int64_t, parties);
    for (StatementKey key = {day, 1}; key.version <= statements_latest_version(call->engine, day);
         key.version++) {
        DayTotal sum;
        Billed billed = {key, NEW(call->arena, int64_t, parties)};
        if (!statement_totals_of_day(call->engine, key, &sum, call->error))
            return false;
        for (int sc = 0; sc < parties; sc++)
            so_far[sc] += billed.cents[sc] = line_total_cents(&sum.by_party[sc]) - so_far[sc];
        PUSH(call->arena, *bills, billed);
    }
    return true;
}

static void add_invoice(const Call *call, Bills bills, int sc)
{
    Cell name = cell_text(statements_parties(call->engine)->names.list.items[sc]);
    int64_t total = 0;
    EACH (const Billed, each, bills) {
        total += each->cents[sc];
        if (each->key.version == 1 || each->cents[sc])
            TABLE_ADD(call->table, name, cell_text(each->key.version == 1 ? "statement" : "recalculation"),
                      cell_text(arena_text(call->arena, day_label(each->key.day).text)),
                      cell_number(each->key.version), cents_cell(each->cents[sc]));
    }
    TABLE_ADD(call->table, name, cell_text(total < 0 ? "payment advice" : "invoice"), cell_empty(),
              cell_empty(), cents_cell(total));
}

/* An invoice carries each day's first statement, and what each recalculation changed (11.29). */
bool handle_invoice(Call *call)
{
    static const Column columns[] = {
        {"sc"}, {"item"}, {"day"}, {"version", COLUMN_INTEGER}, {"amount", COLUMN_PRICE}};
    DayRange days = money_days(call);
    const Parties *parties = statements_parties(call->engine);
    Bills bills = {0};
    int only = -1;
    statements_hold(call->engine, call->request);
    if (!money_day(call, "first", &days.first) || !money_day(call, "last", &days.last) ||
        !call_name(call, "sc", &parties->names, &only))
        return false;
    if (days.last < days.first)
        return FAIL(call->error, "--last (%s) is before --first (%s)", day_label(days.last).text,
                    day_label(days.first).text);
    for (Day day = days.first; day <= days.last; day++)
        if (statements_span(call->engine, day).to < day_start(day + 1))
            notes_add(call->notes, "%s has not ended, so it is not invoiced; see: settlement show",
                      day_label(day).text);
        else if (!bill_day(call, day, &bills))
            return false;
    TABLE_START(call->table, columns);
    for (int sc = 0; sc < parties->count && bills.count; sc++)
        if (only < 0 || sc == only)
            add_invoice(call, bills, sc);
    return true;
}
