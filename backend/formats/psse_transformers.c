/* Reads the transformers of a RAW file. Each winding is an ideal ratio between its bus and the leakage
 * impedance. A two-winding transformer becomes one branch, and a three-winding one becomes three that meet at
 * a new bus, its star point. The codes CW, CZ and CM give the units of the ratios, the impedances and the
 * magnetizing branch. */
#include <complex.h>

#include "backend/formats/psse_reader.h"

enum { RATIO_OF_BUS_KV = 1, RATIO_IN_KV, RATIO_OF_NOMINAL_KV };
enum { ON_SYSTEM_BASE = 1, ON_WINDING_BASE, AS_LOAD_LOSS };
enum { AS_ADMITTANCE = 1, AS_NO_LOAD_LOSS };

#define WATTS_PER_MW 1e6

typedef struct {
    int bus;
    double ratio;   /* per unit of the bus's kV */
    double nominal; /* the winding's rated voltage, in the same unit */
    double shift_degrees;
    RawRatings ratings;
} Winding;

typedef struct {
    const RawLine *lines;
    const char *circuit;
    double cw, cz, cm, status;
    int winding_count;
    Winding windings[3];
    double complex leakage[3]; /* between windings 1 and 2, 2 and 3, and 3 and 1 */
    double base_mva;           /* of windings 1 and 2 */
    struct AcShunt magnetizing;
} Transformer;

static bool read_ratio(const RawReader *reader, const RawLine *line, double cw, Winding *winding)
{
    double kv = winding->bus >= 0 ? reader->grid->buses.items[winding->bus].kv : 0, given = 0, nominal_kv = 0;
    if (!RAW_NUMBERS(line, reader->error, {"WINDV", 0, &given, cw == RATIO_IN_KV ? kv : 1},
                     {"NOMV", 1, &nominal_kv}))
        return false;
    winding->ratio = winding->nominal = 1;
    if (winding->bus < 0)
        return true;
    if (kv == 0 && (cw == RATIO_IN_KV || (cw == RATIO_OF_NOMINAL_KV && nominal_kv > 0)))
        return FAIL_LINE(reader->error, line, "this winding is given in kV, but bus %s has no BASKV",
                         reader->grid->buses.items[winding->bus].name);
    winding->nominal = nominal_kv > 0 && kv > 0 ? nominal_kv / kv : 1;
    winding->ratio = cw == RATIO_IN_KV ? given / kv : given;
    winding->ratio *= cw == RATIO_OF_NOMINAL_KV ? winding->nominal : 1;
    if (winding->nominal < 1e-3 || winding->nominal > 1e3)
        return FAIL_LINE(reader->error, line, "NOMV %s is far from its bus's %s kV",
                         number_exact(nominal_kv).text, number_exact(kv).text);
    return (winding->ratio >= 0.1 && winding->ratio <= 10) ||
           FAIL_LINE(reader->error, line, "WINDV %s with CW %.0f is a ratio outside 0.1 to 10 per unit",
                     number_exact(given).text, cw);
}

/* The second winding of two has only its ratio. */
static bool read_winding(RawReader *reader, Transformer *transformer, int index)
{
    static const char *const bus_fields[] = {"I", "J", "K"};
    const RawLine *line = transformer->lines + 2 + index;
    Winding *winding = &transformer->windings[index];
    struct RawBus bus;
    double control = 0;
    if (!psse_bus(reader, transformer->lines, bus_fields[index], index, &bus))
        return false;
    winding->bus = bus.place;
    if (!read_ratio(reader, line, transformer->cw, winding))
        return false;
    if (index == 1 && transformer->winding_count == 2)
        return true;
    if (!RAW_NUMBERS(line, reader->error, {"ANG", 2, &winding->shift_degrees},
                     {"COD", reader->raw.version >= 34 ? 15 : 6, &control}))
        return false;
    reader->left_out[LEFT_TAP_CONTROL] += control > 0;
    return psse_ratings(reader, line, 3, &winding->ratings);
}

/* Returns the imaginary part of a quantity from its magnitude and its real part, or 0 if that is the larger.
 */
static double reactive_part(double magnitude, double real)
{
    return sqrt(fmax(0, magnitude * magnitude - real * real));
}

static bool read_leakage(const RawReader *reader, Transformer *transformer, int pair)
{
    const RawLine *line = transformer->lines + 1;
    double r = 0, x = 0, base_mva = 0;
    if (!RAW_NUMBERS(line, reader->error, {"R", 3 * pair, &r}, {"X", 3 * pair + 1, &x, NAN},
                     {"SBASE", 3 * pair + 2, &base_mva, reader->raw.base_mva}))
        return false;
    bool needs_base = transformer->cz != ON_SYSTEM_BASE || (pair == 0 && transformer->cm == AS_NO_LOAD_LOSS);
    if (needs_base && base_mva < 1e-3)
        return FAIL_LINE(reader->error, line, "SBASE, field %d, must be at least 0.001 MVA", 3 * pair + 3);
    if (transformer->cz == AS_LOAD_LOSS) {
        r /= WATTS_PER_MW * base_mva;
        if (fabs(r) > fabs(x))
            return FAIL_LINE(reader->error, line,
                             "with CZ 3, the load loss in field %d is more than the impedance allows",
                             3 * pair + 1);
        x = reactive_part(x, r);
    }
    transformer->base_mva = pair == 0 ? base_mva : transformer->base_mva;
    transformer->leakage[pair] =
        (r + I * x) * (BASE_MVA / (transformer->cz == ON_SYSTEM_BASE ? reader->raw.base_mva : base_mva));
    return true;
}

/* A no-load loss and an exciting current are measured at the first winding's rated voltage. */
static bool read_magnetizing(const RawReader *reader, Transformer *transformer)
{
    double g = 0, b = 0, nominal = transformer->windings[0].nominal, scale = reader->raw.base_mva / BASE_MVA;
    if (!RAW_NUMBERS(transformer->lines, reader->error, {"MAG1", 7, &g}, {"MAG2", 8, &b}))
        return false;
    if (transformer->cm == AS_NO_LOAD_LOSS) {
        g /= WATTS_PER_MW * transformer->base_mva;
        b = -reactive_part(b, g);
        scale = transformer->base_mva / BASE_MVA / (nominal * nominal);
    }
    transformer->magnetizing = (struct AcShunt){g * scale, b * scale};
    return true;
}

/* The second ratio is moved through the impedance, which scales that by its square. */
static bool add_two_windings(RawReader *reader, const Transformer *transformer)
{
    const Winding *first = &transformer->windings[0], *second = &transformer->windings[1];
    double complex z = transformer->leakage[0] * second->ratio * second->ratio;
    AcBranch branch = {first->bus,
                       second->bus,
                       creal(z),
                       cimag(z),
                       0,
                       first->ratio / second->ratio,
                       first->shift_degrees,
                       transformer->status != 0,
                       transformer->magnetizing};
    return psse_add_branch(reader, transformer->lines, transformer->circuit, branch, first->ratings);
}

/* Adds the star point in the area and the station of the bus `beside`. */
static bool add_star_point(RawReader *reader, const Transformer *transformer, int beside)
{
    Case *grid = reader->grid;
    const Bus *near = &grid->buses.items[beside];
    Bus bus = {arena_printf(reader->arena, "%s_STAR", near->name), near->area, .station = near->station};
    const char *stem = bus.name;
    for (int n = 2; !names_add(&grid->bus_names, reader->arena, bus.name); n++)
        bus.name = arena_printf(reader->arena, "%s%d", stem, n);
    AcBus stored = {bus.name};
    if (!RAW_NUMBERS(transformer->lines + 1, reader->error, {"VMSTAR", 9, &stored.pu, 1},
                     {"ANSTAR", 10, &stored.degrees}))
        return false;
    PUSH(reader->arena, grid->buses, bus);
    PUSH(reader->arena, reader->model->buses, stored);
    return true;
}

/* A status of 4, 2 or 3 takes out only the first, second or third winding. */
static bool add_three_windings(RawReader *reader, const Transformer *transformer)
{
    static const double status_without[] = {4, 2, 3};
    const double complex *leakage = transformer->leakage;
    int star = reader->grid->buses.count, beside = -1;
    for (int w = 2; w >= 0; w--)
        beside = transformer->windings[w].bus >= 0 ? transformer->windings[w].bus : beside;
    if (transformer->status == 0 || beside < 0) {
        reader->left_out[LEFT_IDLE_TRANSFORMERS]++;
        reader->branch_rows += 3;
        return true;
    }
    bool ok = add_star_point(reader, transformer, beside);
    for (int w = 0; ok && w < 3; w++) {
        const Winding *winding = &transformer->windings[w];
        double complex z = (leakage[w] + leakage[(w + 2) % 3] - leakage[(w + 1) % 3]) / 2;
        AcBranch branch = {winding->bus,
                           star,
                           creal(z),
                           cimag(z),
                           0,
                           winding->ratio,
                           winding->shift_degrees,
                           transformer->status != status_without[w],
                           w == 0 ? transformer->magnetizing : (struct AcShunt){0}};
        ok = psse_add_branch(reader, transformer->lines + 2 + w, transformer->circuit, branch,
                             winding->ratings);
    }
    return ok;
}

bool psse_read_transformer(RawReader *reader, const RawLine *line)
{
    Error *error = reader->error;
    Transformer transformer = {line, psse_id(reader->scratch, line, 3)};
    double third_bus = 0;
    if (!RAW_NUMBERS(line, error, {"K", 2, &third_bus}))
        return false;
    bool has_three = third_bus != 0;
    transformer.winding_count = has_three ? 3 : 2;
    bool ok = raw_code(line, (RawNumber){"CW", 4, &transformer.cw, 1}, 1, RATIO_OF_NOMINAL_KV, error) &&
              raw_code(line, (RawNumber){"CZ", 5, &transformer.cz, 1}, 1, AS_LOAD_LOSS, error) &&
              raw_code(line, (RawNumber){"CM", 6, &transformer.cm, 1}, 1, AS_NO_LOAD_LOSS, error) &&
              raw_code(line, (RawNumber){"STAT", 11, &transformer.status, 1}, 0, has_three ? 4 : 1, error);
    for (int pair = 0; ok && pair < (has_three ? 3 : 1); pair++)
        ok = read_leakage(reader, &transformer, pair);
    for (int w = 0; ok && w < transformer.winding_count; w++)
        ok = read_winding(reader, &transformer, w);
    return ok && read_magnetizing(reader, &transformer) &&
           (has_three ? add_three_windings : add_two_windings)(reader, &transformer);
}
