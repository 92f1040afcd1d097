/* Checks an exceptional or RMR dispatch against the unit's range, its outages and its other instructions,
 * and estimates how soon the unit can obey. */
#include "backend/operations/instruction.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

double instruction_bound(const Instruction *instruction)
{
    return isfinite(instruction->min_mw) ? instruction->min_mw : instruction->max_mw;
}

Label instruction_order(const Instruction *instruction)
{
    Label label;
    if (instruction->move) {
        snprintf(label.text, sizeof label.text, "%s", moves[instruction->move].word);
        return label;
    }
    const char *word = isfinite(instruction->min_mw) ? "min" : "max";
    int length = snprintf(label.text, sizeof label.text, "%s %s",
                          instruction->min_mw == instruction->max_mw ? "fixed" : word,
                          number_mw(instruction_bound(instruction)).text);
    if (length >= (int)sizeof label.text)
        memcpy(label.text + sizeof label.text - sizeof "...", "...", sizeof "...");
    return label;
}

static bool check_range(const Resource *resource, const Instruction *instruction, const char *section,
                        Error *error)
{
    double mw = instruction_bound(instruction);
    if (mw > resource->pmax)
        return FAIL(error, "%s MW is above %s's pmax of %s MW (%s)", number_mw(mw).text, resource->name,
                    number_mw(resource->pmax).text, section);
    bool fits = !resource->configurations.count || instruction->max_mw == 0 || mw < resource->pmin;
    EACH (const Configuration, each, resource->configurations)
        fits = fits || (each->pmin <= instruction->max_mw && each->pmax >= instruction->min_mw);
    if (!fits)
        return FAIL(error, "none of %s's configurations can run at %s MW (27.8); see: configuration list",
                    resource->name, number_mw(mw).text);
    /* A minimum below pmin asks for nothing that the unit cannot do. */
    bool caps = isfinite(instruction->max_mw);
    if (mw < fmin(0, resource->pmin) || (caps && mw != 0 && mw < resource->pmin))
        return FAIL(error, "%s MW is below %s's pmin of %s MW (%s); give at least that, or 0 to take it off",
                    number_mw(mw).text, resource->name, number_mw(resource->pmin).text, section);
    return true;
}

static bool check_conflicts(const Desk *desk, const Record *order, Instant now, const char *section,
                            Error *error)
{
    Window ahead = {later(now, order->window.from), order->window.to};
    EACH (const Record, other, desk->records)
        if (record_is_instruction(other->kind) && other->id != order->replaces &&
            other->resource == order->resource && windows_overlap(other->window, ahead) &&
            (other->instruction.min_mw > order->instruction.max_mw ||
             other->instruction.max_mw < order->instruction.min_mw))
            return FAIL(error, "this contradicts %s %d, %s%s until %s (%s); first end that, with: %s end %d",
                        record_kinds[other->kind].meaning, other->id,
                        instruction_order(&other->instruction).text, other->instruction.move ? "" : " MW",
                        time_brief(other->window.to, now).text, section, record_kinds[other->kind].word,
                        other->id);
    return true;
}

/* Refuses an instruction that an outage or a derate makes impossible for the whole of its window. */
static bool check_outages(const Desk *desk, const Record *order, Instant now, Error *error)
{
    const char *name = desk->grid->resources.items[order->resource].name;
    EACH (const Record, other, desk->records) {
        if ((other->kind != RECORD_OUTAGE && other->kind != RECORD_DERATE) ||
            other->resource != order->resource || other->window.from > later(now, order->window.from) ||
            other->window.to < order->window.to)
            continue;
        if (other->kind == RECORD_OUTAGE && order->instruction.min_mw > 0)
            return FAIL(error, "%s is out for all of that window, by outage %d (9.3.3)", name, other->id);
        if (other->kind != RECORD_DERATE)
            continue;
        if (order->instruction.min_mw > other->derate.max_mw)
            return FAIL(error,
                        "derate %d keeps %s to %s MW for all of that window (9.3.3); give at most that",
                        other->id, name, number_mw(other->derate.max_mw).text);
        if (order->instruction.max_mw != 0 && order->instruction.max_mw < other->derate.min_mw)
            return FAIL(error,
                        "derate %d raises %s's minimum to %s MW for all of that window (9.3.3); give at "
                        "least that, or 0 to take it off",
                        other->id, name, number_mw(other->derate.min_mw).text);
    }
    return true;
}

static bool check_type(const Resource *resource, const Instruction *instruction, Error *error)
{
    if (!isnan(instruction->price) && !resource_is_intertie(resource))
        return FAIL(error,
                    "a price is negotiated only with an import or an export (11.5.6.1), and %s is neither",
                    resource->name);
    if (instruction->type == ED_PUMPING_REVERSAL && resource->type != RESOURCE_PUMPED_STORAGE)
        return FAIL(error, "pumping-reversal is for pumped storage (34.11.2), which %s is not",
                    resource->name);
    if (instruction->type == ED_BLOCK_INTERTIE && !resource->hourly_block)
        return FAIL(error, "block-intertie is for an hourly block (34.11.1), which %s is not",
                    resource->name);
    if (instruction->type == ED_COMMITMENT_REVERSAL && instruction->max_mw != 0)
        return FAIL(error, "commitment-reversal takes a unit off (34.11.2); use: ed stop %s", resource->name);
    return true;
}

/* Gives a start or a stop its bounds. A unit with no pmin counts as started once it gives 1 MW. */
static bool set_bound_of_move(const Resource *resource, Instruction *instruction, Error *error)
{
    enum { LEAST_OUTPUT_MW = 1 };
    if (instruction->move == MOVE_START && !resource_is_committed(resource))
        return FAIL(error, "%s is always on, so there is nothing to start (34.11); use: ed issue %s --min",
                    resource->name, resource->name);
    if (instruction->move == MOVE_START)
        instruction->min_mw = resource->pmin > 0 ? resource->pmin : fmin(LEAST_OUTPUT_MW, resource->pmax);
    if (instruction->move == MOVE_STOP) {
        instruction->max_mw = 0;
        instruction->min_mw = resource->pmin < 0 ? 0 : -INFINITY;
    }
    return true;
}

bool instruction_open(const Desk *desk, Record order, Instant now, Change *change, Error *error)
{
    const Resource *resource = &desk->grid->resources.items[order.resource];
    bool rmr = order.kind == RECORD_RMR;
    const char *section = rmr ? "41.5.1" : "34.11";
    if (rmr && !resource->rmr_condition)
        return FAIL(error, "%s has no RMR contract (41.5.1); instruct it with: ed issue %s", resource->name,
                    resource->name);
    if (rmr && order.instruction.min_mw <= 0)
        return FAIL(error, "an RMR dispatch must be above 0 MW (41.5.1)");
    return set_bound_of_move(resource, &order.instruction, error) &&
           check_range(resource, &order.instruction, section, error) &&
           (rmr || check_type(resource, &order.instruction, error)) &&
           desk_open(desk, order, now, change, error) && check_conflicts(desk, &order, now, section, error) &&
           check_outages(desk, &order, now, error);
}

bool instruction_successor(const Desk *desk, RecordKind kind, int id, Instant now, Record *successor,
                           Error *error)
{
    Change change;
    if (!desk_end(desk, kind, id, now, &change, error))
        return false;
    *successor = change.record;
    successor->replaces = id;
    successor->window.from = later(now, successor->window.from);
    successor->instruction.read_back = (ReadBack){0};
    return true;
}

Instant instruction_ready_at(const Resource *resource, const UnitState *state, const Instruction *instruction,
                             Instant ordered)
{
    bool starts = state->status == UNIT_OFF && instruction->min_mw > 0;
    bool stops = state->status == UNIT_ON && instruction->max_mw == 0 && resource_is_committed(resource);
    if (!starts && !stops)
        return ordered;
    double since_minutes = state->since ? (double)(ordered - state->since) / MINUTE : INFINITY;
    double minutes = starts ? fmax(resource_start(resource, since_minutes).minutes,
                                   resource->min_down_minutes - since_minutes)
                            : fmax(0, resource->min_up_minutes - since_minutes);
    return ordered + (Instant)ceil(minutes) * MINUTE;
}

double instruction_ramp_minutes(const Resource *resource, const UnitState *state, double mw,
                                const Instruction *instruction)
{
    double from_mw = state->status == UNIT_OFF && instruction->min_mw > 0 ? resource->pmin : mw;
    double to_mw = clamp(from_mw, instruction->min_mw, instruction->max_mw);
    return ceil(fabs((to_mw == 0 && resource->pmin > 0 ? fmin(mw, resource->pmin) : to_mw) - from_mw) /
                resource->ramp_mw_per_min);
}

bool instruction_is_local(const Instruction *instruction)
{
    return instruction->type == ED_TRANSMISSION_MODELING || instruction->type == ED_VOLTAGE_SUPPORT ||
           instruction->type == ED_OTHER_MODELING;
}
