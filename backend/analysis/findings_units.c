/* Finds the units that an action takes off line, and that cannot come back quickly (34.17.1). */
#include "backend/analysis/findings.h"
#include "backend/operations/instruction.h"

#define SLOW_RETURN_MINUTES 60

enum { MOST_UNITS_NAMED = 2 };

/* Returns the minutes from a shut-down until the unit can be on again. A start can be ordered during the
 * minimum down time, so the two run side by side. */
static double return_minutes(const Resource *unit, Instant stopped)
{
    UnitState off = {stopped, .status = UNIT_OFF};
    return (double)(instruction_ready_at(unit, &off, &(Instruction){.min_mw = 1}, stopped) - stopped) /
           MINUTE;
}

static const char *duration(Arena *arena, double minutes)
{
    bool in_hours = minutes >= 120;
    return arena_printf(arena, "%s %s", number_mw(in_hours ? minutes / 60 : minutes).text,
                        in_hours ? "hours" : "minutes");
}

static bool orders_off(Changes changes, int resource)
{
    EACH (const Change, change, changes) {
        const Record *record = &change->record;
        if (change->kind == CHANGE_OPEN && record->resource == resource &&
            (record->kind == RECORD_OUTAGE ||
             (record_is_instruction(record->kind) && record->instruction.max_mw <= 0)))
            return true;
    }
    return false;
}

/* An order can take longer to bring a unit down than a preview sees, so the order itself counts too. A unit
 * that the action does not name counts if it stops, and would have stayed on throughout. */
static bool is_taken_off(const RunPair *runs, Changes changes, int resource)
{
    bool runs_at_all = false, runs_throughout = true, has_run = false, stops = false;
    for (int t = 0; t < runs->after.count; t++) {
        if (!run_pair_reaches(runs, t))
            continue;
        bool was_on = runs->before.items[t].states[resource].status == UNIT_ON;
        const UnitState *state = &runs->after.items[t].states[resource];
        runs_at_all |= was_on;
        runs_throughout &= was_on;
        stops |= state->status == UNIT_OFF && (has_run || state->since >= runs->span.from);
        has_run |= state->status == UNIT_ON;
    }
    return orders_off(changes, resource) ? runs_at_all : runs_throughout && stops;
}

static void warn_of_unit(Findings *findings, const Resource *unit, bool is_named)
{
    Arena *arena = findings->arena;
    double start_minutes = resource_start(unit, 0).minutes;
    Buffer causes = {.arena = arena};
    if (unit->min_down_minutes > 0)
        buffer_printf(&causes, "minimum down time %s", duration(arena, unit->min_down_minutes));
    if (start_minutes > 0)
        buffer_join(&causes, ", ", arena_printf(arena, "start time %s", duration(arena, start_minutes)));
    findings_warn(findings, arena_printf(arena, "return of %s", unit->name),
                  is_named ? "Once off, %s (%s MW) needs %s to come back: %s."
                           : "The market then stops %s (%s MW), which needs %s to come back: %s.",
                  unit->name, number_mw(unit->pmax).text,
                  duration(arena, return_minutes(unit, findings->now)), buffer_text(&causes));
}

void findings_of_units(Findings *findings, const RunPair *runs, Changes changes)
{
    int others = 0;
    double unnamed_mw = 0;
    for (int r = 0; r < runs->grid->resources.count; r++) {
        const Resource *unit = &runs->grid->resources.items[r];
        if (!resource_is_committed(unit) || return_minutes(unit, findings->now) < SLOW_RETURN_MINUTES ||
            !is_taken_off(runs, changes, r))
            continue;
        if (orders_off(changes, r) || ++others <= MOST_UNITS_NAMED)
            warn_of_unit(findings, unit, orders_off(changes, r));
        else
            unnamed_mw += unit->pmax;
    }
    if (others > MOST_UNITS_NAMED)
        findings_warn(findings, "return of other units",
                      "The market also stops %s MW of other units that need an hour or more to come back.",
                      number_grouped(unnamed_mw, 0).text);
}
