/* curtailment, curtail plan, curtail order, curtail restore */
#include "backend/operations/curtailment.h"

#include <string.h>

#include "backend/handlers/call.h"
#include "backend/operations/notice.h"

static double served_mw(const Call *call, int area, Tenths shed)
{
    double load_mw = curtailment_area_load(call->desk, area, call->now);
    return load_mw - clamp((double)shed / 10, 0, fmax(0, load_mw));
}

static Cell deficiency_cell(double mw)
{
    return mw > 0 ? cell_number(mw) : cell_empty();
}

bool handle_curtailment(Call *call)
{
    static const Column columns[] = {
        {"area"},
        {"kind"},
        {"sc"},
        {"load_mw", COLUMN_MW},
        {"deficiency_mw", COLUMN_MW},
        {"shed_mw", COLUMN_MW},
        {"since", COLUMN_TIME},
    };
    TABLE_START(call->table, columns);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const Area *area = &call->grid->areas.items[a];
        const AreaShed *out = &call->desk->areas[a];
        TABLE_ADD(call->table, cell_text(area->name), cell_text(area_kinds[area->kind].word),
                  cell_text(area->sc), cell_number(served_mw(call, a, out->shed)),
                  deficiency_cell(out->deficiency_mw), cell_number((double)out->shed / 10),
                  cell_time(call->arena, out->shed ? out->since : NEVER));
    }
    return true;
}

/* `mw` is what this change sheds or restores. The other figures are those after it. */
static void show_shares(const Call *call, const Change *change)
{
    static const Column columns[] = {
        {"area"},
        {"mw", COLUMN_MW},
        {"deficiency_mw", COLUMN_MW},
        {"shed_mw", COLUMN_MW},
        {"load_mw", COLUMN_MW},
    };
    TABLE_START(call->table, columns);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const AreaShed *share = &change->areas[a];
        Tenths after = call->desk->areas[a].shed + share->shed;
        TABLE_ADD(call->table, cell_text(call->grid->areas.items[a].name),
                  cell_number(fabs((double)share->shed) / 10), deficiency_cell(share->deficiency_mw),
                  cell_number((double)after / 10), cell_number(served_mw(call, a, after)));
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

static bool plan(Call *call, Change *change)
{
    double *deficiency_mw = NEW(call->arena, double, call->grid->areas.count), total_mw = 0;
    bool *given = NEW(call->arena, bool, call->grid->areas.count);
    EACH (const Argument, argument, call->request->arguments)
        if (argument->parameter->kind == VALUE_SHARE &&
            !read_deficiency(call, argument->value, deficiency_mw, given))
            return false;
    if (!curtailment_plan(call->desk, call->arena, request_number(call->request, "mw", 0), deficiency_mw,
                          call->now, change, call->error))
        return false;
    for (int a = 0; a < call->grid->areas.count; a++)
        total_mw += deficiency_mw[a];
    notes_add(call->notes, total_mw > 0 ? "Shared by deficiency (7.7.11.4.2)."
                                        : "No deficiency was given, so the shares follow load.");
    double out_mw = desk_shed_mw(call->desk) + request_number(call->request, "mw", 0);
    double gap_mw = curtailment_gap_mw(call->engine->results[MARKET_RTD].latest, out_mw);
    if (gap_mw >= 0.1)
        notes_add(call->notes, "By RTD's last run, up to %s MW stays unmet in the next half hour.",
                  number_mw(gap_mw).text);
    show_shares(call, change);
    return true;
}

bool handle_curtail_plan(Call *call)
{
    return plan(call, &(Change){CHANGE_NONE});
}

bool handle_curtail_order(Call *call)
{
    if (!curtailment_allowed(call->desk, call->now, call->error) || !plan(call, &call->effect.change))
        return false;
    Level level = notice_highest(call->desk, call->now)->level;
    if (level != LEVEL_TRANSMISSION_EMERGENCY && level != LEVEL_EEA3_ORDERED && level != LEVEL_STAGE3)
        notes_add(call->notes, "The notice in force is %s, which announces no outages; eea3-ordered does.",
                  level_title(level));
    call_note_reach(call, NULL, (Window){call->now, NEVER});
    return true;
}

bool handle_curtail_restore(Call *call)
{
    const char *amount = request_text(call->request, "mw");
    double mw = desk_shed_mw(call->desk);
    if (!text_same(amount, "all") && !number_parse_typed(amount, &mw))
        return FAIL(call->error, "mw: '%.80s' is neither a number nor all", amount);
    if (!curtailment_restore(call->desk, call->arena, mw, &call->effect.change, call->error))
        return false;
    show_shares(call, &call->effect.change);
    call_note_reach(call, NULL, (Window){call->now, NEVER});
    return true;
}
