/* The command `contingencies`: what the next loss of a branch or a unit would do. */
#include "backend/engine/screening.h"
#include "backend/handlers/call.h"
#include "backend/operations/enforcement.h"
#include "common/stamp.h"

static const Column columns[] = {
    {"contingency"},
    {"kind"},
    {"element"},
    {"percent", COLUMN_MW},
    {"stranded_mw", COLUMN_MW},
    {"flow_mw", COLUMN_MW},
    {"limit_mw", COLUMN_MW},
    {"before_mw", COLUMN_MW},
    {"market"},
    {"time", COLUMN_TIME},
    {"state"},
    {"text"},
};

/* What the rows share. It is read with the lock released. */
typedef struct {
    Cell time, state;
    const bool *is_enforced; /* by contingency */
} Listing;

/* The markets only limit flows, so they can do nothing for a split or for load that is cut off. */
static const char *market_word(const Listing *listing, const Violation *violation)
{
    if (violation->splits || violation->kind == VIOLATION_ISLAND)
        return "unenforceable";
    return listing->is_enforced[violation->contingency] ? "enforced" : NULL;
}

static void add_violation(const Call *call, const Listing *listing, const Violation *violation)
{
    bool is_overload = violation->kind == VIOLATION_OVERLOAD;
    Overload overload = is_overload ? violation->overload : (Overload){0, NAN, NAN, NAN};
    TABLE_ADD(call->table, cell_text(contingency_name(call->grid, violation->contingency)),
              cell_text(violation_kinds[violation->kind].word),
              cell_text(violation_element(call->grid, violation)),
              cell_number(round(10 * overload_percent(&overload)) / 10),
              cell_number(is_overload ? NAN : published(violation->island.stranded_mw)),
              cell_number(published(overload.flow_mw)), cell_number(published(overload.limit_mw)),
              cell_number(published(overload.before_mw)), cell_text(market_word(listing, violation)),
              listing->time, listing->state, cell_text(violation_text(call->arena, call->grid, violation)));
}

/* The first note carries the time, so that a list with no rows has one too. */
static void note_state(const Call *call, const Screening *screening)
{
    const ContingencyAnalysis *analysis = screening->analysis;
    Instant now = engine_now(call->engine), age = now - screening->time;
    const char *old = age < MINUTE ? "OLD, the grid has just changed. "
                                   : arena_printf(call->arena, "OLD by %d min. ", (int)(age / MINUTE));
    notes_add(call->notes, "%sAs of %s: %s violation%s in %s contingencies, on the DC model.",
              screening->is_current ? "" : old, time_brief(screening->time, now).text,
              number_grouped(analysis->violations.count, 0).text, analysis->violations.count == 1 ? "" : "s",
              number_grouped(analysis->studied, 0).text);
    EACH (const int, each, analysis->undetermined)
        notes_add(call->notes,
                  "The loss of %s could not be analysed, because the reactances that are left cancel out.",
                  contingency_name(call->grid, *each));
}

bool handle_contingencies(Call *call)
{
    Screening screening = request_text(call->request, "latest") ? screening_latest(call->engine)
                                                                : screening_await(call->engine);
    if (screening.fault)
        return FAIL(call->error, "the contingencies could not be analysed: %s", screening.fault);
    /* An empty list would read as a grid that is secure. */
    if (!screening.analysis)
        return FAIL(call->error, "not yet known: the contingencies are being analysed");
    TABLE_START(call->table, columns);
    note_state(call, &screening);
    ContingencyAnalysis analysis = *screening.analysis;
    Listing listing = {cell_time(call->arena, screening.time),
                       cell_text(screening.is_current ? "current" : "old"),
                       enforcement_by_contingency(call->desk, call->arena, engine_now(call->engine))};
    OWN(call->arena, analysis.violations);
    engine_begin_reading(call->engine); /* a large case has many thousands of rows */
    EACH (const Violation, violation, analysis.violations)
        add_violation(call, &listing, violation);
    engine_end_reading(call->engine);
    return true;
}
