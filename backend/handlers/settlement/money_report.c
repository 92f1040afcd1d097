/* The money in a report. */
#include "backend/handlers/emergency/emergency.h"
#include "backend/handlers/sentences/sentences.h"
#include "backend/handlers/settlement/money.h"
#include "common/document.h"

typedef struct {
    LineSum by_charge[CHARGE_COUNT], *by_party;
    int64_t *uplift_cents; /* by instruction */
    int instructions;
} Takings;

/* A line counts if it starts in the span, or in the hour that the span begins in and covers that. */
static bool gather(const Call *call, Window span, Takings *takings)
{
    statements_hold(call->engine, call->request);
    takings->by_party = NEW(call->arena, LineSum, statements_parties(call->engine)->count);
    takings->instructions = call->desk->records.count + 1;
    takings->uplift_cents = NEW(call->arena, int64_t, takings->instructions);
    for (Day day = trading_day(span.from); day <= trading_day(span.to - 1); day++) {
        const Statement *statement = statements_get(call->engine, (StatementKey){day}, call->error);
        if (!statement)
            return false;
        EACH_LINE (line, statement)
            if (windows_overlap(span, (Window){line->start, line->start + charge_length(line->charge)})) {
                line_sum_add(&takings->by_charge[line->charge], line);
                line_sum_add(&takings->by_party[line->sc], line);
                takings->uplift_cents[line->instruction < takings->instructions ? line->instruction : 0] +=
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
    Takings takings = {0};
    const Parties *parties = statements_parties(call->engine);
    int64_t uplift_cents = 0;
    if (!gather(call, span, &takings))
        return false;
    EACH (const Record, record, call->desk->records)
        if (record_is_instruction(record->kind) && record->id < takings.instructions) {
            add_dollars(call, "Cost of instructions, beyond the market's price",
                        record_in_words(call, record), takings.uplift_cents[record->id], record->reason);
            uplift_cents += takings.uplift_cents[record->id];
        }
    add_dollars(call, "Summary", "Cost of instructions", uplift_cents, NULL);
    for (int sc = 0; sc < parties->count; sc++)
        add_dollars(call, "Who pays", parties->names.list.items[sc], line_sum_cents(&takings.by_party[sc]),
                    line_sum_cents(&takings.by_party[sc]) > 0 ? "pays" : "is paid");
    for (Charge charge = 0; charge < CHARGE_COUNT; charge++)
        add_dollars(
            call, "Charges, less payments", charges[charge].name, line_sum_cents(&takings.by_charge[charge]),
            arena_printf(call->arena, "%s, section %s%s", charges[charge].code, charges[charge].section,
                         charge_length(charge) > HOUR ? ", for the whole day" : ""));
    return true;
}
