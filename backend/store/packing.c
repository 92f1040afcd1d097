/* Packs an Outcome into bytes and unpacks it. Each code_ function both writes and reads its part of the
 * layout, which gridcon-db(5) describes. */
#include "backend/store/packing.h"

#include <limits.h>

#include "backend/grid/limits.h"
#include "backend/store/codec.h"

enum { LAYOUT = 2, MOST_VIRTUALS = 1000000 };

/* Codes a list's length, and allocates its items when reading. */
#define CODE_LENGTH(codec, list, most)                                                                       \
    (codec_count(codec, &(list).count, most),                                                                \
     (list).items = (codec)->reading ? arena_alloc((codec)->arena, (size_t)((list).capacity = (list).count), \
                                                   sizeof *(list).items)                                     \
                                     : (list).items)

static void code_each(Codec *codec, double *const *values, int count)
{
    for (int i = 0; i < count; i++)
        codec_values(codec, values[i], 1);
}

#define CODE_EACH(codec, ...)                                                                                \
    code_each(codec, (double *const[]){__VA_ARGS__}, COUNT(((double *const[]){__VA_ARGS__})))

/* Codes an enum, or a number whose field is smaller than an int. */
static int code_small(Codec *codec, int value, int most)
{
    codec_count(codec, &value, most);
    return value;
}

/* Codes everything that layout 1 holds, except the dispatch that loss factors were taken at. */
static void code_energy(Codec *codec, const Case *grid, Outcome *outcome)
{
    outcome->basis = (Basis)code_small(codec, (int)outcome->basis, BASIS_COUNT - 1);
    CODE_EACH(codec, &outcome->load_mw, &outcome->shed_mw, &outcome->adjustment_mw, &outcome->supply_mw,
              &outcome->shortage_mw, &outcome->surplus_mw, &outcome->reserve_mw, &outcome->required_mw,
              &outcome->system_price);
    codec_values(codec, outcome->lmp, case_node_count(grid));
    codec_values(codec, outcome->energy, case_node_count(grid));
    codec_values(codec, outcome->loss, case_node_count(grid));
    codec_values(codec, outcome->mw, grid->resources.count);
    /* Each constraint takes a byte or more, which bounds what a damaged count can allocate. */
    CODE_LENGTH(codec, outcome->constraints, (int)fmin(limit_count(grid), (double)codec->size));
    EACH (Constraint, each, outcome->constraints) {
        double values[] = {each->flow_mw, each->limit_mw, each->shadow_price};
        codec_count(codec, &each->limit, limit_count(grid) - 1);
        codec_values(codec, values, COUNT(values));
        if (codec->reading)
            *each = (Constraint){each->limit, values[0], values[1], values[2]};
    }
}

static void code_loss_base(Codec *codec, const Case *grid, Outcome *outcome)
{
    outcome->loss_base_mw =
        codec->reading ? NEW(codec->arena, double, grid->resources.count) : outcome->loss_base_mw;
    codec_values(codec, outcome->loss_base_mw, grid->resources.count);
}

static bool is_plain(const UnitState *state)
{
    return !state->since && !state->status && !state->starts && !state->heading && state->stored_mwh == 0 &&
           state->used_mwh == 0 && state->block_mw == 0;
}

/* Codes each unit state that is not all zero, after the count of all-zero states before it. */
static void code_states(Codec *codec, const Case *grid, const Outcome *outcome)
{
    for (int r = 0, count = grid->resources.count; r < count && codec->ok; r++) {
        int plain = 0;
        while (!codec->reading && r + plain < count && is_plain(&outcome->states[r + plain]))
            plain++;
        r += code_small(codec, plain, count - r);
        if (r == count)
            break;
        UnitState state = outcome->states[r];
        state.status = (unsigned char)code_small(codec, state.status, UNIT_RUC);
        state.heading = (signed char)(code_small(codec, state.heading + 1, 2) - 1);
        codec_count(codec, &state.starts, INT_MAX / 2);
        codec_time(codec, &state.since);
        CODE_EACH(codec, &state.stored_mwh, &state.used_mwh, &state.block_mw);
        if (codec->reading)
            outcome->states[r] = state;
    }
}

static void code_services(Codec *codec, const Case *grid, Outcome *outcome)
{
    int resources = grid->resources.count;
    CODE_LENGTH(codec, outcome->awards, resources);
    EACH (Award, each, outcome->awards) {
        codec_count(codec, &each->resource, resources - 1);
        codec_values(codec, each->mw, SERVICE_COUNT);
        CODE_EACH(codec, &each->contingency_only_mw);
    }
    CODE_LENGTH(codec, outcome->procurements, grid->regions.count * SERVICE_COUNT);
    EACH (Procurement, each, outcome->procurements) {
        codec_count(codec, &each->region, grid->regions.count - 1);
        Service service = (Service)code_small(codec, (int)each->service, SERVICE_COUNT - 1);
        if (codec->reading)
            each->service = service;
        CODE_EACH(codec, &each->required_mw, &each->short_mw, &each->shadow_price);
    }
    CODE_LENGTH(codec, outcome->ruc_awards, resources);
    EACH (RucAward, each, outcome->ruc_awards) {
        codec_count(codec, &each->resource, resources - 1);
        CODE_EACH(codec, &each->mw, &each->price);
    }
    CODE_LENGTH(codec, outcome->mitigations, resources);
    EACH (Mitigation, each, outcome->mitigations) {
        codec_count(codec, &each->resource, resources - 1);
        CODE_EACH(codec, &each->price);
    }
}

static void code_rest(Codec *codec, const Case *grid, Outcome *outcome)
{
    if (code_small(codec, outcome->loss_base_mw != NULL, 1))
        code_loss_base(codec, grid, outcome);
    CODE_EACH(codec, &outcome->headroom_mw, &outcome->cut_mw, &outcome->bid_cap, &outcome->ruc_target_mw,
              &outcome->ruc_short_mw);
    codec_values(codec, outcome->area_mw, grid->areas.count);
    code_states(codec, grid, outcome);
    code_services(codec, grid, outcome);
}

/* Codes the optional last part. An outcome that has nothing for this part ends before it. */
static void code_extras(Codec *codec, const Case *grid, Outcome *outcome)
{
    CODE_LENGTH(codec, outcome->virtuals, MOST_VIRTUALS);
    EACH (VirtualAward, each, outcome->virtuals) {
        codec_count(codec, &each->deal, INT_MAX / 2);
        CODE_EACH(codec, &each->mw);
    }
    CODE_LENGTH(codec, outcome->ties, grid->buses.count);
    EACH (TiePrice, each, outcome->ties) {
        each->bus = code_small(codec, each->bus, grid->buses.count - 1);
        CODE_EACH(codec, &each->price);
    }
    if (code_small(codec, outcome->multipliers != NULL, 1)) {
        outcome->multipliers =
            codec->reading ? NEW(codec->arena, double, grid->resources.count) : outcome->multipliers;
        codec_values(codec, outcome->multipliers, grid->resources.count);
    }
    for (int r = 0; r < grid->resources.count; r++) {
        UnitState state = outcome->states[r];
        if (!grid->resources.items[r].configurations.count)
            continue;
        state.configuration = (unsigned char)code_small(codec, state.configuration,
                                                        grid->resources.items[r].configurations.count);
        codec_time(codec, &state.configured);
        if (codec->reading)
            outcome->states[r] = state;
    }
}

/* These follow the extras. An outcome with none ends before them. */
static void code_bus_cuts(Codec *codec, const Case *grid, Outcome *outcome)
{
    CODE_LENGTH(codec, outcome->bus_cuts, grid->buses.count);
    EACH (BusCut, each, outcome->bus_cuts) {
        codec_count(codec, &each->bus, grid->buses.count - 1);
        CODE_EACH(codec, &each->mw, &each->of_mw);
    }
}

static bool has_extras(const Case *grid, const Outcome *outcome)
{
    bool any =
        outcome->virtuals.count || outcome->ties.count || outcome->multipliers || outcome->bus_cuts.count;
    for (int r = 0; r < grid->resources.count; r++)
        any = any || outcome->states[r].configuration;
    return any;
}

Buffer outcome_pack(Arena *arena, const Case *grid, const Outcome *outcome)
{
    Outcome copy = *outcome;
    Codec codec = {arena, .ok = true};
    code_small(&codec, LAYOUT, LAYOUT);
    code_energy(&codec, grid, &copy);
    code_rest(&codec, grid, &copy);
    if (has_extras(grid, outcome))
        code_extras(&codec, grid, &copy);
    if (outcome->bus_cuts.count)
        code_bus_cuts(&codec, grid, &copy);
    return (Buffer){arena, (char *)codec.bytes, codec.at, codec.size};
}

/* Fills in what layout 1 lacks: every unit was on, reserve was headroom, and no storage had been used. */
static void complete_first_layout(Codec *codec, const Case *grid, Outcome *outcome)
{
    if (codec->at < codec->size)
        code_loss_base(codec, grid, outcome);
    outcome->headroom_mw = outcome->reserve_mw;
    for (int r = 0; r < grid->resources.count; r++)
        outcome->states[r].stored_mwh = published(grid->resources.items[r].initial_mwh);
}

bool outcome_unpack(Arena *arena, const Case *grid, const void *bytes, size_t size, Outcome *outcome)
{
    Codec codec = {arena, true, true, (unsigned char *)bytes, 0, size};
    int layout = code_small(&codec, 0, LAYOUT);
    *outcome = outcome_new(arena, grid, 0);
    code_energy(&codec, grid, outcome);
    (layout == 1 ? complete_first_layout : code_rest)(&codec, grid, outcome);
    if (layout > 1 && codec.ok && codec.at < size)
        code_extras(&codec, grid, outcome);
    if (layout > 1 && codec.ok && codec.at < size)
        code_bus_cuts(&codec, grid, outcome);
    return layout > 0 && codec.ok && codec.at == size;
}
