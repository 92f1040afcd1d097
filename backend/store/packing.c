#include "backend/store/packing.h"

#include "backend/grid/limits.h"

enum { LAYOUT = 1, LONGEST_VARINT = 10, TOTAL_COUNT = 9, CONSTRAINT_VALUES = 4 };

/* Keeps sums and differences of units within 64 bits. */
#define LARGEST_UNITS 1e18

static void list_totals(Outcome *outcome, double *totals[TOTAL_COUNT])
{
    double *places[TOTAL_COUNT] = {&outcome->load_mw,    &outcome->shed_mw,     &outcome->adjustment_mw,
                                   &outcome->supply_mw,  &outcome->shortage_mw, &outcome->surplus_mw,
                                   &outcome->reserve_mw, &outcome->required_mw, &outcome->system_price};
    for (int i = 0; i < TOTAL_COUNT; i++)
        totals[i] = places[i];
}

static unsigned char *put_varint(unsigned char *out, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        *out++ = (unsigned char)(value | 0x80);
    *out++ = (unsigned char)value;
    return out;
}

/* Neighbouring nodes have like prices, so each value is kept as its step from the one before. A step of zero
 * is followed by how many more there are. */
static unsigned char *put_values(unsigned char *out, const double *values, int count)
{
    int64_t before = 0;
    for (int i = 0; i < count;) {
        int64_t units = llrint(clamp(values[i] * UNITS_PER_ONE, -LARGEST_UNITS, LARGEST_UNITS)),
                step = units - before;
        int first = i++;
        out = put_varint(out, step < 0 ? ~((uint64_t)step << 1) : (uint64_t)step << 1);
        while (step == 0 && i < count && values[i] == values[first])
            i++;
        out = step == 0 ? put_varint(out, (uint64_t)(i - first - 1)) : out;
        before = units;
    }
    return out;
}

static bool has_loss_base(const Case *grid, const Outcome *outcome)
{
    for (int r = 0; r < grid->resources.count; r++)
        if (outcome->loss_base_mw[r] != 0)
            return true;
    return false;
}

Buffer outcome_pack(Arena *arena, const Case *grid, const Outcome *outcome)
{
    Outcome copy = *outcome;
    double *totals[TOTAL_COUNT];
    int nodes = case_node_count(grid);
    int values = 3 + TOTAL_COUNT + 3 * nodes + 2 * grid->resources.count +
                 CONSTRAINT_VALUES * outcome->constraints.count;
    unsigned char *bytes = arena_alloc(arena, (size_t)values, LONGEST_VARINT);
    unsigned char *out = put_varint(put_varint(bytes, LAYOUT), outcome->basis);
    list_totals(&copy, totals);
    for (int i = 0; i < TOTAL_COUNT; i++)
        out = put_values(out, totals[i], 1);
    out = put_values(put_values(put_values(out, outcome->lmp, nodes), outcome->energy, nodes), outcome->loss,
                     nodes);
    out =
        put_varint(put_values(out, outcome->mw, grid->resources.count), (uint64_t)outcome->constraints.count);
    EACH (const Constraint, each, outcome->constraints)
        out = put_values(put_varint(out, (uint64_t)each->limit),
                         (double[]){each->flow_mw, each->limit_mw, each->shadow_price}, 3);
    out = has_loss_base(grid, outcome) ? put_values(out, outcome->loss_base_mw, grid->resources.count) : out;
    return (Buffer){arena, (char *)bytes, (size_t)(out - bytes), (size_t)values * LONGEST_VARINT};
}

typedef struct {
    const unsigned char *at, *end;
    bool ok;
} Unpacker;

static uint64_t get_varint(Unpacker *in)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && in->at < in->end; shift += 7) {
        value |= (uint64_t)(*in->at & 0x7F) << shift;
        if (*in->at++ < 0x80)
            return value;
    }
    in->ok = false;
    return 0;
}

/* A number from 0 to `most`. */
static int get_count(Unpacker *in, int most)
{
    uint64_t value = get_varint(in);
    in->ok = in->ok && most >= 0 && value <= (uint64_t)most;
    return in->ok ? (int)value : 0;
}

static void get_values(Unpacker *in, double *values, int count)
{
    uint64_t units = 0;
    for (int i = 0; i < count && in->ok;) {
        uint64_t code = get_varint(in);
        units += code & 1 ? ~(code >> 1) : code >> 1;
        for (int repeats = code == 0 ? get_count(in, count - i - 1) : 0; repeats >= 0; repeats--)
            values[i++] = (double)(int64_t)units / UNITS_PER_ONE;
    }
}

bool outcome_unpack(Arena *arena, const Case *grid, const void *bytes, size_t size, Outcome *outcome)
{
    if (size == 0)
        return false;
    Unpacker in = {bytes, (const unsigned char *)bytes + size, true};
    double *totals[TOTAL_COUNT];
    *outcome = outcome_new(arena, grid, 0);
    in.ok = get_varint(&in) == LAYOUT;
    outcome->basis = (Basis)get_count(&in, BASIS_NONE);
    list_totals(outcome, totals);
    for (int i = 0; i < TOTAL_COUNT; i++)
        get_values(&in, totals[i], 1);
    get_values(&in, outcome->lmp, case_node_count(grid));
    get_values(&in, outcome->energy, case_node_count(grid));
    get_values(&in, outcome->loss, case_node_count(grid));
    get_values(&in, outcome->mw, grid->resources.count);
    for (int left = get_count(&in, limit_count(grid)); left > 0 && in.ok; left--) {
        double values[3] = {0};
        int limit = get_count(&in, limit_count(grid) - 1);
        get_values(&in, values, COUNT(values));
        PUSH(arena, outcome->constraints, (Constraint){limit, values[0], values[1], values[2]});
    }
    if (in.at < in.end)
        get_values(&in, outcome->loss_base_mw, grid->resources.count);
    return in.ok && in.at == in.end;
}
