/* Lists, takes and ends outages and derates (9.3.3). */
#include "backend/handlers/network/outages.h"

#include "backend/handlers/markets/orders.h"
#include "backend/handlers/records.h"
#include "backend/operations/amended_case.h"
#include "backend/operations/outage.h"
#include "common/dollars.h"

static const Column columns[] = {
    {"id", COLUMN_INTEGER},
    {"kind"},
    {"name"},
    {"max_mw", COLUMN_MW},
    {"min_mw", COLUMN_MW},
    {"ramp_mw_per_min", COLUMN_NUMBER},
    {"min_load_cost", COLUMN_PRICE},
    {"cause"},
    {"from", COLUMN_TIME},
    {"to", COLUMN_TIME},
    {"reason"},
    {"state"},
    {"user"},
};

static bool is_listed(RecordKind kind)
{
    return record_has_trait(kind, TRAIT_IN_OUTAGES);
}

/* Returns a derate's terms. An outage has only a cause. */
static Derate terms_of(const Record *record)
{
    return record->kind == RECORD_DERATE ? record->derate
                                         : (Derate){record->outage.cause, -INFINITY, INFINITY};
}

/* Returns the unit's minimum load cost under a re-rated minimum (30.7.10.2), or NAN if the record re-rates no
 * minimum. */
static double adjusted_min_load_cost(const Call *call, const Record *record)
{
    if (isinf(terms_of(record).min_mw))
        return NAN;
    const Resource *unit =
        &desk_case(call->desk, call->arena, MARKET_RTD, later(record->window.from, record->issued))
             ->resources.items[record->resource];
    return costs_rerated_min_load(unit->min_load_cost, unit->pmin, record->derate.min_mw, unit->deb);
}

static void add_outage(const Call *call, const Record *record)
{
    Derate terms = terms_of(record);
    TABLE_ADD(call->table, cell_number(record->id), cell_text(record_kinds[record->kind].word),
              cell_text(outage_subject(call->desk, record)), finite_cell(terms.max_mw),
              finite_cell(terms.min_mw), cell_number(terms.ramp_mw_per_min > 0 ? terms.ramp_mw_per_min : NAN),
              cell_number(adjusted_min_load_cost(call, record)), cell_text(outage_causes[terms.cause].word),
              cell_time(call->arena, record->window.from), cell_time(call->arena, record->window.to),
              cell_text(*record->reason ? record->reason : NULL), record_state_cell(call, record),
              cell_text(record->user));
}

const RecordTable outage_table = {columns, COUNT(columns), is_listed, add_outage};

bool handle_outages(Call *call)
{
    return records_list(call, &outage_table);
}

static void note_instructions(const Call *call, const Record *outage)
{
    double ceiling_mw = outage->kind == RECORD_OUTAGE ? 0 : terms_of(outage).max_mw;
    EACH (const Record, other, call->desk->records)
        if (record_is_instruction(other->kind) && outage->kind != RECORD_BRANCH_OUTAGE &&
            other->resource == outage->resource && record_is_open(call->desk, other, call->now) &&
            windows_overlap(other->window, outage->window) &&
            (other->instruction.min_mw > ceiling_mw ||
             (other->instruction.max_mw != 0 && other->instruction.max_mw < terms_of(outage).min_mw)))
            notes_add(call->notes, "The unit then cannot follow %s %d; amend or end that instruction.",
                      record_kinds[other->kind].meaning, other->id);
}

bool outage_from_request(const Call *call, Record *outage)
{
    return order_from_request(call, RECORD_OUTAGE, outage) &&
           outage_name(call->desk, request_text(call->request, "name"), outage, call->error);
}

static void note_late_report(const Call *call, const Record *outage)
{
    const Record *trip = outage_reported_late(call->desk, outage, call->now);
    if (trip)
        notes_add(call->notes,
                  "This report is LATE: %s tripped at %s, and that was to be reported within %g minutes "
                  "(9.3.10.3).",
                  outage_subject(call->desk, outage), time_brief(trip->window.from, call->now).text,
                  outage_report_minutes(&call->grid->tariff, outage));
}

bool handle_outage_take(Call *call)
{
    Record outage;
    if (!outage_from_request(call, &outage))
        return false;
    outage.outage.cause = (OutageCause)request_choice(call->request, "cause");
    if (!outage_open(call->desk, outage, call->now, &call->effect.change, call->error))
        return false;
    note_instructions(call, &outage);
    note_late_report(call, &call->effect.change.record);
    return records_show_change(call, &outage_table);
}

bool handle_derate(Call *call)
{
    Record derate;
    if (!record_from_request(call, RECORD_DERATE, &derate))
        return false;
    derate.derate.max_mw = request_number(call->request, "max", INFINITY);
    derate.derate.min_mw = request_number(call->request, "min", -INFINITY);
    derate.derate.ramp_mw_per_min = request_number(call->request, "ramp", 0);
    derate.derate.cause = (OutageCause)request_choice(call->request, "cause");
    if (!outage_derate(call->desk, derate, call->now, &call->effect.change, call->error))
        return false;
    if (!isnan(adjusted_min_load_cost(call, &derate)))
        notes_add(
            call->notes,
            "The unit's minimum load then costs %s an hour, with the added MW at its default energy bid "
            "(30.7.10.2).",
            dollars_grouped(adjusted_min_load_cost(call, &derate), 2).text);
    note_instructions(call, &derate);
    return records_show_change(call, &outage_table);
}

bool handle_outage_end(Call *call)
{
    int id = 0;
    if (!record_id_from_request(call, &id))
        return false;
    const Record *record = desk_find_numbered(call->desk, RECORD_OUTAGE, id);
    return record && is_listed(record->kind)
               ? records_end(call, record->kind, &outage_table)
               : FAIL(call->error, "there is no outage or derate %d; see: outage list", id);
}
