/* Collects the findings of a preview. */
#include "backend/analysis/findings.h"

#include <string.h>

const Choice finding_kinds[] = {
    [FINDING_CHANGED] = {"changed"}, [FINDING_ACTION] = {"action"},   [FINDING_WARNING] = {"warning"},
    [FINDING_NEXT] = {"next"},       [FINDING_WORSE] = {"worse"},     [FINDING_BETTER] = {"better"},
    [FINDING_STILL] = {"still"},     [FINDING_COST] = {"cost"},       [FINDING_NOTE] = {"note"},
    [FINDING_TEXT] = {"text"},       [FINDING_CAPTION] = {"caption"}, {0},
};

void findings_add(Findings *findings, FindingKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(findings->arena, format, arguments);
    va_end(arguments);
    PUSH(findings->arena, findings->list, (Finding){kind, text});
}

void findings_warn(Findings *findings, const char *topic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(findings->arena, format, arguments);
    va_end(arguments);
    PUSH(findings->arena, findings->list, (Finding){FINDING_WARNING, text, topic});
}

void findings_warn_of_blackout(Findings *findings, const char *topic, const char *text)
{
    Finding warning = {FINDING_WARNING, text, topic};
    PUSH(findings->arena, findings->list, warning);
    memmove(findings->list.items + 1, findings->list.items,
            (size_t)(findings->list.count - 1) * sizeof warning);
    findings->list.items[0] = warning;
    findings->blacks_out = true;
}

bool findings_have(const Findings *findings, FindingKind kind)
{
    EACH (const Finding, finding, findings->list)
        if (finding->kind == kind)
            return true;
    return false;
}
