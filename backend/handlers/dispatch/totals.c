/* Adds up what instructions have used and cost: for each RMR contract, and for the monthly report of
 * exceptional dispatches (34.11.4). */
#include "backend/handlers/dispatch/totals.h"

#include <string.h>

#include "backend/handlers/settlement/money.h"
#include "backend/operations/filing.h"
#include "backend/operations/instruction.h"
#include "backend/operations/rmr.h"

static bool usage_of(const Call *call, const Record *order, InstructionUsage *usage)
{
    Engine *engine = call->engine;
    return instruction_usage(engine_usage_cache(engine), call->desk, engine_results(engine, MARKET_RTD),
                             order, call->now, usage, call->error);
}

/* Only dispatches under the contract option count towards a contract's limits. */
bool contracts_use(const Call *call, int resource, ContractUse *use)
{
    const Contract *terms = call->grid->resources.items[resource].contract;
    *use = (ContractUse){terms ? *terms : (Contract){INFINITY, INFINITY, INFINITY}};
    EACH (const Record, record, call->desk->records) {
        InstructionUsage usage;
        if (record->kind != RECORD_RMR || record->resource != resource)
            continue;
        if (!usage_of(call, record, &usage))
            return false;
        bool counts = record->instruction.rmr_option == RMR_CONTRACT;
        use->contract.used_starts += counts * usage.starts;
        use->contract.used_hours += counts * usage.hours;
        *(counts ? &use->contract.used_mwh : &use->market_mwh) += usage.mwh;
    }
    return true;
}

bool contracts_note_use(const Call *call, const Record *dispatch)
{
    ContractUse use;
    if (!contracts_use(call, dispatch->resource, &use))
        return false;
    double hours = (double)(dispatch->window.to - later(call->now, dispatch->window.from)) / HOUR;
    use.contract.used_starts +=
        engine_results(call->engine, MARKET_RTD)->latest->items[0].mw[dispatch->resource] <= 0;
    use.contract.used_hours += hours;
    use.contract.used_mwh += hours * dispatch->instruction.min_mw;
    if (dispatch->instruction.rmr_option == RMR_CONTRACT && rmr_limit_passed(use.contract))
        notes_add(call->notes, "This takes %s PAST its contract's limit on %s; see: contract list",
                  call->grid->resources.items[dispatch->resource].name, rmr_limit_passed(use.contract));
    return true;
}

bool handle_contracts(Call *call)
{
    static const Column columns[] = {
        {"resource"},
        {"condition", COLUMN_INTEGER},
        {"starts", COLUMN_INTEGER},
        {"max_starts", COLUMN_INTEGER},
        {"hours", COLUMN_MW},
        {"max_hours", COLUMN_MW},
        {"mwh", COLUMN_MW},
        {"max_mwh", COLUMN_MW},
        {"market_mwh", COLUMN_MW},
        {"price", COLUMN_PRICE},
        {"passed"},
    };
    TABLE_START(call->table, columns);
    EACH (const Resource, unit, call->grid->resources) {
        ContractUse use;
        const Contract *contract = &use.contract;
        if (!unit->rmr_condition)
            continue;
        if (!contracts_use(call, (int)(unit - call->grid->resources.items), &use))
            return false;
        TABLE_ADD(call->table, cell_text(unit->name), cell_number(unit->rmr_condition),
                  cell_number(contract->used_starts), finite_cell(contract->max_starts),
                  cell_number(published(contract->used_hours)), finite_cell(contract->max_hours),
                  cell_number(published(contract->used_mwh)), finite_cell(contract->max_mwh),
                  cell_number(published(use.market_mwh)), cell_number(unit->contract_price),
                  cell_text(rmr_limit_passed(*contract)));
    }
    return true;
}

typedef struct {
    int count, mitigated;
    double hours, mitigated_mwh;
    InstructionTotal settled;
} DispatchTotal;

static void add_to(DispatchTotal *sum, const Record *order, double hours, InstructionTotal settled)
{
    sum->count += !order->replaces;
    sum->mitigated += order->instruction.mitigated && !order->replaces;
    sum->mitigated_mwh += order->instruction.mitigated * settled.up_mwh;
    sum->hours += hours;
    sum->settled.up_mwh += settled.up_mwh;
    sum->settled.down_mwh += settled.down_mwh;
    sum->settled.uplift_cents += settled.uplift_cents;
}

static void add_total(const Call *call, const char *type, const Record *one, DispatchTotal sum)
{
    TABLE_ADD(call->table, cell_text(type), cell_number(sum.count), cell_number(published(sum.hours)),
              cell_number(published(sum.settled.up_mwh)), cell_number(published(sum.settled.down_mwh)),
              cents_cell(sum.settled.uplift_cents), cell_number(sum.mitigated),
              cell_number(published(sum.mitigated_mwh)), one ? cell_number(one->id) : cell_empty(),
              cell_text(one ? call->grid->resources.items[one->resource].name : NULL),
              cell_text(one ? arena_text(call->arena, instruction_order(&one->instruction).text) : NULL),
              cell_time(call->arena, one ? one->window.from : NEVER),
              cell_time(call->arena, one ? one->window.to : NEVER), cell_text(one ? one->reason : NULL));
}

static bool read_month(const Call *call, Window *span)
{
    Label today = day_label(trading_day(earlier(call->now, case_span(call->grid).to - 1)));
    const char *text = request_text(call->request, "month")
                           ? request_text(call->request, "month")
                           : arena_slice(call->arena, today.text, sizeof "2026-08" - 1);
    double year = 0, month = 0;
    Day first = 0;
    if (strlen(text) != sizeof "2026-08" - 1 || text[4] != '-' ||
        !number_parse(arena_slice(call->arena, text, 4), &year) || !number_parse(text + 5, &month) ||
        !calendar_day((int)year, (int)month, 1, &first))
        return FAIL(call->error, "month: '%s' is not a month; write one such as 2026-08",
                    error_excerpt(text).text);
    Filing filing = filing_of_month((int)year, (int)month);
    *span = filing.span;
    notes_add(call->notes,
              "Exceptional dispatch in %s%s. The report is to be filed on %s, and revised on %s (34.11.4).",
              text, call->now < span->to ? ", so far" : "", day_label(filing.filed).text,
              day_label(filing.revised).text);
    return true;
}

/* A dispatch belongs to the month in which it begins. An amendment adds its hours and energy, but does not
 * count as another dispatch. */
bool handle_ed_report(Call *call)
{
    enum { SUMMARY_COLUMNS = 8 };
    static const Column columns[] = {
        {"type"},
        {"dispatches", COLUMN_INTEGER},
        {"hours", COLUMN_MW},
        {"up_mwh", COLUMN_MW},
        {"down_mwh", COLUMN_MW},
        {"uplift", COLUMN_PRICE},
        {"mitigated", COLUMN_INTEGER},
        {"mitigated_mwh", COLUMN_MW},
        {"id", COLUMN_INTEGER},
        {"resource"},
        {"order"},
        {"from", COLUMN_TIME},
        {"to", COLUMN_TIME},
        {"reason"},
    };
    bool each = request_text(call->request, "each");
    DispatchTotal by_type[ED_TYPE_COUNT] = {0}, all = {0};
    Window span;
    if (!read_month(call, &span))
        return false;
    TABLE_START(call->table, columns);
    const InstructionTotal *settled = money_of_instructions(call);
    if (!settled)
        return false;
    EACH (const Record, record, call->desk->records) {
        InstructionUsage usage;
        DispatchTotal own = {0};
        Instant begins = later(record->window.from, record->issued);
        if (record->kind != RECORD_EXCEPTIONAL || (record->cancelled && !record->amended) ||
            !window_holds(span, begins) || (begins > call->now && !record->amended))
            continue;
        if (!usage_of(call, record, &usage))
            return false;
        add_to(&own, record, usage.hours, settled[record->id]);
        add_to(&by_type[record->instruction.type], record, usage.hours, settled[record->id]);
        add_to(&all, record, usage.hours, settled[record->id]);
        if (each)
            add_total(call, exceptional_types[record->instruction.type].word, record, own);
    }
    for (int type = 0; !each && type < ED_TYPE_COUNT; type++)
        if (by_type[type].count || by_type[type].hours > 0)
            add_total(call, exceptional_types[type].word, NULL, by_type[type]);
    if (!each)
        add_total(call, "total", NULL, all);
    call->table->column_count = each ? COUNT(columns) : SUMMARY_COLUMNS;
    return true;
}
