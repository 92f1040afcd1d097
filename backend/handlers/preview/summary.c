/* Builds the summary that a preview opens with, from the action, its handler's notes and the findings. */
#include <string.h>

#include "backend/handlers/preview/previewing.h"
#include "backend/handlers/sentences/sentences.h"

#define WARNING_PREFIX "WARNING: "

/* A handler marks a note as a warning by its prefix. The words before the first figure are its topic. */
static void add_note(Findings *findings, const char *note, const char *next)
{
    Arena *arena = findings->arena;
    if (text_starts(note, WARNING_PREFIX)) {
        const char *text = note + strlen(WARNING_PREFIX);
        findings_warn(findings, text_trim(arena_slice(arena, text, strcspn(text, "(:;,.0123456789"))), "%s",
                      sentence_from(arena, text));
    } else if (text_starts(note, "ANOTHER DESK")) {
        findings_warn(findings, note, "%s", note);
    } else {
        findings_add(findings, next && text_ends(note, next) ? FINDING_NEXT : FINDING_NOTE, "%s", note);
    }
}

/* The actions of a long batch are left to its table, so that they do not push the warnings off the screen. */
static void add_action(Findings *findings, const Call *call)
{
    enum { MOST_ACTIONS_LISTED = 4 };
    if (call->members.count > 1)
        findings_add(findings, FINDING_ACTION, "This will take %d actions together, all or none.",
                     call->members.count);
    if (!call->members.count)
        findings_add(findings, FINDING_ACTION, "%s", sentence_of_preview(call));
    for (int m = 0; m < call->members.count && call->members.count <= MOST_ACTIONS_LISTED; m++)
        findings_add(findings, FINDING_ACTION, "%s", sentence_of_preview(&call->members.items[m]));
}

void summary_add_call(Findings *findings, const Call *call)
{
    Changes changes = call_changes(call);
    const Change *own = &call->effect.change;
    bool is_notice =
        (own->kind == CHANGE_OPEN || own->kind == CHANGE_END) && own->record.kind == RECORD_NOTICE;
    if (is_notice && !findings->list.count)
        findings_add(findings, FINDING_COST, "No dispatch or price changes.");
    add_action(findings, call);
    EACH (const char *, note, call->notes->lines)
        add_note(findings, *note, call->reply->next);
    EACH (const Change, change, changes) {
        if (change->kind == CHANGE_OPEN && change->record.kind == RECORD_NOTICE && change->record.notice.text)
            findings_add(findings, FINDING_TEXT, "%s", change->record.notice.text);
        for (int a = 0; change->kind == CHANGE_SHED && a < call->grid->areas.count; a++)
            findings->figures[KEY_FIGURE_SHED_MW] += (double)change->shed.areas[a].shed / 10;
    }
}

void summary_tabulate(Table *summary, const Findings *findings)
{
    static const Column columns[] = {{"kind"}, {"text"}};
    TABLE_START(summary, columns);
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        EACH (const Finding, finding, findings->list)
            if (finding->kind == kind)
                TABLE_ADD(summary, cell_text(finding_kinds[kind].word), cell_text(finding->text));
}
