/* Plans, stands by, orders and restores the shedding of firm load. */
#include "backend/operations/curtailment.h"

#include <string.h>

#include "backend/analysis/remedies.h"
#include "backend/analysis/restoration.h"
#include "backend/engine/outlook.h"
#include "backend/handlers/call.h"
#include "backend/handlers/emergency/line_shed.h"
#include "backend/handlers/emergency/steps.h"
#include "backend/handlers/shift/approvals.h"
#include "backend/operations/line_shed.h"
#include "backend/operations/notice.h"
#include "backend/operations/rotation.h"

/* `mw` is what this change sheds or restores. The other figures are those after it. */
static void show_shares(const Call *call, const Change *change)
{
    static const Column columns[] = {{"area"},
                                     {"mw", COLUMN_MW},
                                     {"deficiency_mw", COLUMN_MW},
                                     {"shed_mw", COLUMN_MW},
                                     {"load_mw", COLUMN_MW},
                                     {"out_mw", COLUMN_MW}};
    Desk after = desk_as_of(call->desk, call->arena, call->desk->seq);
    desk_apply(&after, change, call->now, call->user);
    Rotation rotation = rotation_at(&after, call->arena, call->now);
    TABLE_START(call->table, columns);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const AreaShed *share = &change->shed.areas[a];
        double load_mw = curtailment_area_load(call->desk, a, call->now),
               out_mw = clamp(rotation_out_mw(&rotation, a), 0, fmax(0, load_mw));
        TABLE_ADD(call->table, cell_text(call->grid->areas.items[a].name),
                  cell_number(fabs((double)share->shed) / 10),
                  cell_number(share->deficiency_mw > 0 ? share->deficiency_mw : NAN),
                  cell_number((double)after.areas[a].shed / 10), cell_number(load_mw - out_mw),
                  cell_number(out_mw));
    }
}

static bool read_deficiency(const Call *call, const char *text, double *deficiency_mw, bool *given)
{
    const char *equals = strrchr(text, '='),
               *name = text_trim(arena_slice(call->arena, text, (size_t)(equals - text)));
    int area = 0;
    if (!names_require(&call->grid->area_names, "area", name, &area, call->error))
        return false;
    if (given[area])
        return FAIL(call->error, "the deficiency of %s is given twice", name);
    given[area] = true;
    return (number_parse_typed(equals + 1, &deficiency_mw[area]) && deficiency_mw[area] >= 0 &&
            deficiency_mw[area] <= 1e9) ||
           FAIL(call->error, "a deficiency is a shortfall of 0 MW or more (7.7.11.4.2), not %s", equals + 1);
}

/* Deficiencies that are given stand in for all that were computed or set. */
static double *deficiencies_of(const Call *call)
{
    double *deficiency_mw = NEW(call->arena, double, call->grid->areas.count);
    bool *given = NEW(call->arena, bool, call->grid->areas.count);
    EACH (const Argument, argument, call->request->arguments)
        if (argument->parameter->kind == VALUE_SHARE &&
            !read_deficiency(call, argument->value, deficiency_mw, given))
            return NULL;
    for (int a = 0; a < call->grid->areas.count && !request_text(call->request, "deficiency"); a++)
        deficiency_mw[a] = fmax(0, curtailment_deficiency(call->desk, a, call->now).mw);
    return deficiency_mw;
}

static void note_sharing(const Call *call, const Change *change, double mw)
{
    int count = call->grid->areas.count;
    double deficient_mw = 0, served_mw = 0, *weights = NEW(call->arena, double, count);
    for (int a = 0; a < count; a++) {
        deficient_mw += change->shed.areas[a].deficiency_mw;
        served_mw += weights[a] = curtailment_served_mw(call->desk, a, call->now);
    }
    notes_add(call->notes, deficient_mw > 0 ? "Shared by deficiency (7.7.11.4.2)."
                                            : "No area is deficient, so the shares follow load.");
    for (int a = 0; a < count; a++) {
        double due_mw = mw * (deficient_mw > 0 ? change->shed.areas[a].deficiency_mw / deficient_mw
                                               : weights[a] / served_mw),
               share_mw = (double)change->shed.areas[a].shed / 10;
        if (due_mw > share_mw + 0.15)
            notes_add(call->notes, "%s can shed only %s of its share of %s MW; the rest is reallocated.",
                      call->grid->areas.items[a].name, number_mw(share_mw).text, number_mw(due_mw).text);
    }
}

static bool plan(const Call *call, Change *change)
{
    double mw = request_number(call->request, "mw", 0), *deficiency_mw = deficiencies_of(call);
    int area = ALL_AREAS;
    if (request_text(call->request, "after"))
        return FAIL(call->error, "--after names the contingency of a line's limit, so give --line too");
    if (!deficiency_mw || !call_name(call, "area", &call->grid->area_names, &area))
        return false;
    if (area != ALL_AREAS && request_text(call->request, "deficiency"))
        return FAIL(
            call->error,
            "give --area to shed in one area, or --deficiency to share it (7.7.11.4.2), but not both");
    if (area != ALL_AREAS)
        return curtailment_plan_local(call->desk, call->arena, mw, area, call->now, change, call->error);
    if (!curtailment_plan(call->desk, call->arena, mw, deficiency_mw, call->now, change, call->error))
        return false;
    note_sharing(call, change, mw);
    return true;
}

static void note_gap(const Call *call)
{
    Assessment assessment;
    if (!engine_assess(call->engine, call->arena, &assessment, &(Error){0}))
        return;
    double gap_mw = assessment.gap_mw - request_number(call->request, "mw", 0);
    if (gap_mw >= 0.1)
        notes_add(call->notes, "By the outlook, up to %s MW stays unmet in the next half hour.",
                  number_mw(gap_mw).text);
}

bool handle_curtail_plan(Call *call)
{
    Change change;
    if (request_text(call->request, "line"))
        return shed_for_line(call, &change);
    if (!plan(call, &change))
        return false;
    note_gap(call);
    show_shares(call, &change);
    return true;
}

bool handle_curtail_standby(Call *call)
{
    Change *change = &call->effect.change;
    bool stands_down = request_number(call->request, "mw", 0) == 0;
    *change = (Change){CHANGE_SHED, .shed.areas = NEW(call->arena, AreaShed, call->grid->areas.count)};
    if (!stands_down &&
        !(curtailment_allowed(call->desk, call->now, ALL_AREAS, call->error) && plan(call, change)))
        return false;
    change->shed.mode = SHED_STANDBY;
    show_shares(call, change);
    notes_add(call->notes, stands_down ? "Stand down: no area need stand by."
                                       : "Stand by only: prepare these shares, and switch nothing off.");
    return true;
}

static bool warn_of_steps(Call *call)
{
    const Remedy *remedies = call_remedies(call);
    Buffer left = {.arena = call->arena};
    for (int kind = 0; remedies && kind < REMEDY_COUNT; kind++)
        if (remedies[kind].mw > 0)
            buffer_join(&left, ", ",
                        arena_printf(call->arena, "%s %s MW", remedy_kinds[kind].meaning,
                                     number_grouped(remedies[kind].mw, 0).text));
    call->effect.change.shed.skipped = left.bytes;
    if (left.length)
        notes_add(call->notes, "WARNING: steps remain (7.6.1): %s. The log keeps that, %s.", left.bytes,
                  request_text(call->request, "reason") ? "with your reason"
                                                        : "and that no --reason was given");
    return remedies;
}

static bool order_for_line(Call *call)
{
    Change *change = &call->effect.change;
    if (!shed_for_line(call, change) || !line_shed_allowed(call->desk, change, call->now, call->error))
        return false;
    change->shed.reason = request_text(call->request, "reason");
    call_note_reach(call, NULL, (Window){call->now, NEVER});
    return approval_intercept(call);
}

bool handle_curtail_order(Call *call)
{
    int area = ALL_AREAS;
    if (request_text(call->request, "line"))
        return order_for_line(call);
    if (!call_name(call, "area", &call->grid->area_names, &area) ||
        !curtailment_allowed(call->desk, call->now, area, call->error) || !plan(call, &call->effect.change) ||
        (area == ALL_AREAS && !warn_of_steps(call)))
        return false;
    call->effect.change.shed.reason = request_text(call->request, "reason");
    note_gap(call);
    show_shares(call, &call->effect.change);
    Level level = notice_highest(call->desk, call->now)->notice.level;
    if (area == ALL_AREAS && level != LEVEL_TRANSMISSION_EMERGENCY && level != LEVEL_EEA3_ORDERED &&
        level != LEVEL_STAGE3)
        notes_add(call->notes, "The notice in force is %s, which announces no outages; eea3-ordered does.",
                  level_title(level));
    call_note_reach(call, NULL, (Window){call->now, NEVER});
    return approval_intercept(call);
}

/* Restoring more than the outlook can carry is allowed, but must be confirmed by typing. */
static void weigh_restoration(Call *call, const Assessment *assessment)
{
    double step_mw = restoration_step_mw(call->desk, &call->effect.change, call->now);
    if (step_mw == 0)
        notes_add(call->notes,
                  "No block comes back yet, because each that is out is still needed for the order.");
    if (step_mw <= assessment->carried_mw)
        return;
    const char *room = "none";
    if (assessment->carried_mw > 0)
        room = arena_printf(call->arena, "%s MW", number_mw(assessment->carried_mw).text);
    if (assessment->restorable_mw > 0)
        room = arena_printf(call->arena, "%s, or an order to restore %s MW", room,
                            number_mw(assessment->restorable_mw).text);
    call->confirm_word = "restore";
    notes_add(call->notes,
              "WARNING: the outlook cannot carry this: it brings back %s MW, and there is now room for %s.",
              number_mw(step_mw).text, room);
}

static bool restore(Call *call, double mw, int area)
{
    const char *line = request_text(call->request, "line");
    int limit = 0;
    if (!line)
        return curtailment_restore(call->desk, call->arena, mw, area, &call->effect.change, call->error);
    return limit_named(call->grid, line, NULL, &limit, call->error) &&
           line_shed_restore(call->desk, call->arena,
                             text_same(request_text(call->request, "mw"), "all") ? INFINITY : mw,
                             (FeederChoice){area, line}, &call->effect.change, call->error);
}

bool handle_curtail_restore(Call *call)
{
    const char *amount = request_text(call->request, "mw");
    int area = ALL_AREAS;
    Assessment assessment;
    if (!call_name(call, "area", &call->grid->area_names, &area) ||
        !engine_assess(call->engine, call->arena, &assessment, call->error))
        return false;
    double mw = area == ALL_AREAS ? desk_shed_mw(call->desk) : (double)call->desk->areas[area].shed / 10;
    if (!text_same(amount, "all") && !number_parse_typed(amount, &mw))
        return FAIL(call->error, "mw: '%s' is neither a number nor all", error_excerpt(amount).text);
    if (mw == 0 && !text_same(amount, "all") && desk_shed_mw(call->desk) > 0 && assessment.restorable_mw == 0)
        return FAIL(call->error,
                    "the outlook can carry no load back in the next hour; to restore some in spite "
                    "of that, give its MW, or all");
    if (!restore(call, mw, area) || !warn_of_lines(call, &call->effect.change))
        return false;
    show_shares(call, &call->effect.change);
    call_note_reach(call, NULL, (Window){call->now, NEVER});
    weigh_restoration(call, &assessment);
    return true;
}
