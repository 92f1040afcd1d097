#include "backend/operations/instruction.h"

#include <math.h>
#include <stdio.h>

double instruction_bound(const Record *instruction)
{
    return isfinite(instruction->min_mw) ? instruction->min_mw : instruction->max_mw;
}

Label instruction_order(const Record *instruction)
{
    Label label;
    const char *word = isfinite(instruction->min_mw) ? "min" : "max";
    snprintf(label.text, sizeof label.text, "%s %.32s",
             instruction->min_mw == instruction->max_mw ? "fixed" : word,
             number_mw(instruction_bound(instruction)).text);
    return label;
}

static bool check_range(const Resource *resource, const Record *instruction, const char *section,
                        Error *error)
{
    double mw = instruction_bound(instruction);
    if (mw > resource->pmax)
        return FAIL(error, "%s MW is above %s's pmax of %s MW (%s)", number_mw(mw).text, resource->name,
                    number_mw(resource->pmax).text, section);
    /* A minimum below pmin asks for nothing that the unit cannot do. */
    bool caps = isfinite(instruction->max_mw);
    if (mw < fmin(0, resource->pmin) || (caps && mw != 0 && mw < resource->pmin))
        return FAIL(error, "%s MW is below %s's pmin of %s MW (%s); give at least that, or 0 to take it off",
                    number_mw(mw).text, resource->name, number_mw(resource->pmin).text, section);
    return true;
}

static bool check_conflicts(const Desk *desk, const Record *instruction, Instant now, const char *section,
                            Error *error)
{
    Window ahead = {later(now, instruction->window.from), instruction->window.to};
    EACH (const Record, other, desk->records)
        if ((other->kind == RECORD_EXCEPTIONAL || other->kind == RECORD_RMR) &&
            other->resource == instruction->resource && windows_overlap(other->window, ahead) &&
            (other->min_mw > instruction->max_mw || other->max_mw < instruction->min_mw))
            return FAIL(error, "this contradicts %s %d, %s MW until %s (%s); first end that, with: %s end %d",
                        record_kinds[other->kind].meaning, other->id, instruction_order(other).text,
                        time_brief(other->window.to, now).text, section, record_kinds[other->kind].word,
                        other->id);
    return true;
}

bool instruction_open(const Desk *desk, Record instruction, Instant now, Change *change, Error *error)
{
    const Resource *resource = &desk->grid->resources.items[instruction.resource];
    bool rmr = instruction.kind == RECORD_RMR;
    const char *section = rmr ? "41.5.1" : "34.11";
    if (rmr && !resource->rmr_condition)
        return FAIL(error, "%s has no RMR contract (41.5.1); instruct it with: ed issue %s", resource->name,
                    resource->name);
    if (rmr && instruction.min_mw <= 0)
        return FAIL(error, "an RMR dispatch must be above 0 MW (41.5.1)");
    return check_range(resource, &instruction, section, error) &&
           desk_open(desk, instruction, now, change, error) &&
           check_conflicts(desk, &instruction, now, section, error);
}
