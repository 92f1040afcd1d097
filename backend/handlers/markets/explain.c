/* Holds what the explanations share, and handles `rule`. */
#include "backend/handlers/markets/explain.h"

#include "backend/analysis/dispatch_reason.h"
#include "common/dollars.h"
#include "common/rules.h"

bool explain_read_interval(const Call *call, Market *market, Instant *at)
{
    *market =
        request_text(call->request, "market") ? (Market)request_choice(call->request, "market") : MARKET_RTD;
    *at = earlier(call->now, case_span(call->grid).to - 1);
    return call_time(call, "at", at);
}

const char *explain_interval_name(const Call *call, Market market, const Outcome *outcome)
{
    return arena_printf(call->arena, "%s at %s%s", market_title(market),
                        time_brief(outcome->start, call->now).text,
                        outcome->start >= engine_published(call->engine, market).to ? " (advisory)" : "");
}

const char *explain_change(const Call *call, const Outcome *before, double change, const Buffer *causes)
{
    const char *movement = fabs(change) < SAME_PRICE
                               ? "unchanged"
                               : arena_printf(call->arena, "%s %s", change > 0 ? "up" : "down",
                                              dollars_grouped(fabs(change), 2).text);
    return arena_printf(call->arena, "Since %s it is %s%s%s.", time_brief(before->start, call->now).text,
                        movement, causes->length ? ": " : "", buffer_text(causes));
}

void explain_add_row(const Call *call, Market market, PriceRow row)
{
    TABLE_ADD(call->table, cell_text(row.part), cell_text(row.name), cell_number(row.now),
              cell_number(published(row.now - row.before)), cell_number(row.shadow_price),
              cell_number(row.shift_factor), cell_text(markets[market].word));
}

bool handle_rule(Call *call)
{
    return rules_answer(request_text(call->request, "section"), request_text(call->request, "number"),
                        call->table, call->error);
}
