/* Adds to the incident report what the instructions cost, who paid, and the total of each charge. */
#include "backend/handlers/settlement/money_report.h"

#include "backend/handlers/sentences/sentences.h"
#include "backend/handlers/settlement/money.h"
#include "common/document.h"

typedef struct {
    LineTotal by_charge[CHARGE_COUNT], *by_party;
    int64_t *uplift_cents; /* by instruction */
    int instructions;
} ReportTotals;

/* Adds up the statement lines whose interval, hour or day overlaps the span. */
static bool gather(const Call *call, Window span, ReportTotals *totals)
{
    statements_hold(call->engine, call->request);
    totals->by_party = NEW(call->arena, LineTotal, statements_parties(call->engine)->count);
    totals->instructions = call->desk->records.count + 1;
    totals->uplift_cents = NEW(call->arena, int64_t, totals->instructions);
    for (Day day = trading_day(span.from); day <= trading_day(span.to - 1); day++) {
        const Statement *statement = statements_get(call->engine, (StatementKey){day}, call->error);
        if (!statement)
            return false;
        EACH_LINE (line, statement)
            if (windows_overlap(span, (Window){line->start, line->start + charge_length(line->charge)})) {
                line_total_add(&totals->by_charge[line->charge], line);
                line_total_add(&totals->by_party[line->sc], line);
                totals->uplift_cents[line->instruction < totals->instructions ? line->instruction : 0] +=
                    line->premium_cents;
            }
    }
    return true;
}

static void add_dollars(const Call *call, const char *section, const char *name, int64_t cents,
                        const char *text)
{
    if (cents)
        document_add(call->table, (Item){section, ITEM_FACT, NEVER, name, (double)cents / 100, "$", text});
}

bool money_report(const Call *call, Window span)
{
    ReportTotals totals = {0};
    const Parties *parties = statements_parties(call->engine);
    int64_t uplift_cents = 0;
    if (!gather(call, span, &totals))
        return false;
    EACH (const Record, record, call->desk->records)
        if (record_is_instruction(record->kind) && record->id < totals.instructions) {
            add_dollars(call, "Cost of instructions, beyond the market's price",
                        record_in_words(call, record), totals.uplift_cents[record->id], record->reason);
            uplift_cents += totals.uplift_cents[record->id];
        }
    add_dollars(call, "Summary", "Cost of instructions", uplift_cents, NULL);
    for (int sc = 0; sc < parties->count; sc++)
        add_dollars(call, "Who pays", parties->names.list.items[sc], line_total_cents(&totals.by_party[sc]),
                    line_total_cents(&totals.by_party[sc]) > 0 ? "pays" : "is paid");
    for (Charge charge = 0; charge < CHARGE_COUNT; charge++)
        add_dollars(
            call, "Charges, less payments", charges[charge].name, line_total_cents(&totals.by_charge[charge]),
            arena_printf(call->arena, "%s, section %s%s", charges[charge].code, charges[charge].section,
                         charge_length(charge) > HOUR ? ", for the whole day" : ""));
    return true;
}
