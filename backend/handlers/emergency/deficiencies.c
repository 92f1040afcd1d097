/* Lists, overrides and announces the areas' deficiencies, by which shed load is shared (7.7.11.4.2). */
#include "backend/handlers/call.h"
#include "backend/operations/curtailment.h"
#include "backend/operations/notice.h"

static const Column columns[] = {{"area"},
                                 {"peak_mw", COLUMN_MW},
                                 {"ra_mw", COLUMN_MW},
                                 {"computed_mw", COLUMN_MW},
                                 {"deficiency_mw", COLUMN_MW},
                                 {"source"},
                                 {"notified", COLUMN_TIME},
                                 {"reason"}};

/* Shows the deficiencies as they will be once the call's own change is applied. */
static bool show(const Call *call)
{
    Desk desk = desk_as_of(call->desk, call->arena, call->desk->seq);
    desk_apply(&desk, &call->effect.change, call->now, call->user);
    TABLE_START(call->table, columns);
    for (int a = 0; a < call->grid->areas.count; a++) {
        const Area *area = &call->grid->areas.items[a];
        const Annotation *notice =
            annotations_find(desk.annotations, ANNOTATION_DEFICIENCY_NOTICE, NULL, area->name);
        Deficiency found = curtailment_deficiency(&desk, a, call->now);
        TABLE_ADD(call->table, cell_text(area->name), cell_number(found.peak_mw), cell_number(area->ra_mw),
                  cell_number(found.computed_mw), cell_number(found.mw),
                  cell_text(found.override    ? "operator"
                            : isnan(found.mw) ? NULL
                                              : "computed"),
                  cell_time(call->arena, notice ? notice->time : NEVER),
                  cell_text(found.override ? found.override->text : NULL));
    }
    return true;
}

bool handle_deficiencies(Call *call)
{
    return show(call);
}

bool handle_deficiency_set(Call *call)
{
    const char *figure = request_text(call->request, "mw");
    Annotation annotation = {ANNOTATION_DEFICIENCY, .text = request_text(call->request, "reason"),
                             .deficiency_mw = NAN};
    int area = 0;
    if (!call_name(call, "area", &call->grid->area_names, &area))
        return false;
    Deficiency before = curtailment_deficiency(call->desk, area, call->now);
    annotation.subject = call->grid->areas.items[area].name;
    if (text_same(figure, "auto") && !before.override)
        return FAIL(call->error, "the deficiency of %s is not overridden", annotation.subject);
    if (!text_same(figure, "auto") &&
        !(number_parse_typed(figure, &annotation.deficiency_mw) && annotation.deficiency_mw >= 0 &&
          annotation.deficiency_mw <= before.peak_mw))
        return FAIL(call->error,
                    "a deficiency of %s is from 0 to its load of %s MW, or auto (7.7.11.4.2), not %s",
                    annotation.subject, number_mw(before.peak_mw).text, error_excerpt(figure).text);
    call->effect.change = (Change){CHANGE_ANNOTATIONS, .annotations = {COPY(call->arena, &annotation, 1), 1}};
    return show(call);
}

bool handle_deficiency_notify(Call *call)
{
    Change *change = &call->effect.change;
    Buffer all = {.arena = call->arena};
    *change = (Change){CHANGE_ANNOTATIONS};
    for (int a = 0; a < call->grid->areas.count; a++) {
        const char *name = call->grid->areas.items[a].name;
        double mw = curtailment_deficiency(call->desk, a, call->now).mw;
        if (!(mw > 0))
            continue;
        const char *text = arena_printf(call->arena, "%s is deficient by %s MW", name, number_mw(mw).text);
        PUSH(call->arena, change->annotations, (Annotation){ANNOTATION_DEFICIENCY_NOTICE, NULL, name, text});
        buffer_join(&all, "; ", text);
    }
    if (!all.length)
        return FAIL(
            call->error,
            "no area is deficient, so no notice is due (7.7.11.4.2); to set a figure, use: deficiency set");
    notes_add(call->notes, "To all %d coordinators: %s. Any load shed is shared in that ratio (7.7.11.4.2).",
              notice_recipients(call->grid, call->arena, ALL_AREAS).list.count, all.bytes);
    return show(call);
}
