/* Reads the two-terminal and VSC DC lines of a RAW file. Each end becomes a resource whose MW are fixed at
 * the line's schedule. Voltages are in kV, currents in kA and resistances in ohms, so their products are MW.
 */
#include "backend/formats/psse_reader.h"

enum { BLOCKED, POWER_CONTROL, CURRENT_CONTROL };
enum { HOLDS_DC_VOLTAGE = 1, HOLDS_MW };
enum { HOLDS_AC_VOLTAGE = 1, HOLDS_POWER_FACTOR };

/* What a line-commutated converter takes for each MW, where its own data give no likely power factor. */
#define USUAL_MVAR_PER_MW 0.5

static bool add_ends(RawReader *reader, const RawLine *line, const AcUnit *ends)
{
    const char *name = psse_id(reader->scratch, line, 0);
    for (int end = 0; end < 2; end++) {
        const char *full_name = arena_printf(reader->arena, "DC_%s_%d", name, end + 1);
        if (!(fabs(ends[end].mw) <= LARGEST_NUMBER && fabs(ends[end].mvar) <= LARGEST_NUMBER))
            return FAIL_LINE(reader->error, line, "this DC line cannot carry its schedule at its voltage");
        if (!network_file_add_converter(reader->arena, reader->grid, reader->model, full_name, ends[end]))
            return FAIL_LINE(reader->error, line, "the DC line %s is listed twice", name);
        if (!ac_check_resource(&reader->grid->resources.items[reader->grid->resources.count - 1],
                               reader->error))
            return FAILED_AT(reader->error, line->path, line[1 + end].number);
    }
    return true;
}

/* The power factor of a bridge is its DC voltage over what it would be with no delay and no overlap. */
static bool read_bridge(const RawReader *reader, const RawLine *line, double dc_kv, AcUnit *end)
{
    double bridges = 0, base_kv = 0, ratio = 0, tap = 0;
    if (!RAW_NUMBERS(line, reader->error, {"NB", 1, &bridges}, {"EBAS", 6, &base_kv}, {"TR", 7, &ratio, 1},
                     {"TAP", 8, &tap, 1}))
        return false;
    double ideal_kv =
        bridges * 3 * M_SQRT2 / M_PI * reader->model->buses.items[end->bus].pu * base_kv * ratio / tap;
    double factor = dc_kv / ideal_kv;
    end->mvar =
        psse_tidy(-fabs(end->mw) * (factor > 0.5 && factor < 1 ? tan(acos(factor)) : USUAL_MVAR_PER_MW));
    return true;
}

/* Sets the buses of the two ends, and whether the line is in use. */
static bool read_ends(RawReader *reader, const RawLine *line, int most_mode, AcUnit *ends, double *mode)
{
    struct RawBus first, second;
    if (!raw_code(line, (RawNumber){"MDC", 1, mode, most_mode == CURRENT_CONTROL ? BLOCKED : 1}, 0, most_mode,
                  reader->error) ||
        !psse_bus(reader, line + 1, "the converter's bus", 0, &first) ||
        !psse_bus(reader, line + 2, "the converter's bus", 0, &second))
        return false;
    ends[0] = (AcUnit){first.place};
    ends[1] = (AcUnit){second.place};
    *mode = first.place < 0 || second.place < 0 ? BLOCKED : *mode;
    reader->left_out[LEFT_IDLE_DC_LINES] += *mode == BLOCKED;
    return true;
}

/* Returns the current at which mw = current * (kv + ohms * current). */
static double current_for(double mw, double kv, double ohms)
{
    return 2 * mw / (kv + sqrt(kv * kv + 4 * ohms * mw));
}

/* VSCHD is held at RCOMP ohms from the inverter. SETVL is in amperes, or else in MW: at the rectifier if it
 * is above zero, and at the inverter if below. */
bool psse_read_dc_line(RawReader *reader, const RawLine *line)
{
    AcUnit ends[2];
    double mode = 0, ohms = 0, demand = 0, kv = 0, compounding = 0;
    if (!read_ends(reader, line, CURRENT_CONTROL, ends, &mode))
        return false;
    if (mode == BLOCKED)
        return true;
    if (!RAW_NUMBERS(line, reader->error, {"RDC", 2, &ohms, NAN}, {"SETVL", 3, &demand, NAN},
                     {"VSCHD", 4, &kv, NAN}, {"RCOMP", 6, &compounding}))
        return false;
    if (kv <= 0)
        return FAIL_LINE(reader->error, line, "VSCHD, the line's kV, must be above zero");
    double current = mode == CURRENT_CONTROL
                         ? fabs(demand) / 1000
                         : current_for(fabs(demand), kv, (demand > 0 ? ohms : 0) - compounding);
    double inverter_kv = kv - compounding * current, rectifier_kv = inverter_kv + ohms * current;
    ends[0].mw = psse_tidy(-rectifier_kv * current);
    ends[1].mw = psse_tidy(inverter_kv * current);
    return read_bridge(reader, line + 1, rectifier_kv, &ends[0]) &&
           read_bridge(reader, line + 2, inverter_kv, &ends[1]) && add_ends(reader, line, ends);
}

typedef struct {
    double type, mode, dc_set, ac_set;
    double fixed_kw, kw_per_ampere, least_kw; /* its losses */
} Converter;

static bool read_converter(const RawReader *reader, const RawLine *line, Converter *converter, AcUnit *end)
{
    return raw_code(line, (RawNumber){"TYPE", 1, &converter->type, NAN}, 0, HOLDS_MW, reader->error) &&
           raw_code(line, (RawNumber){"MODE", 2, &converter->mode, 1}, 1, HOLDS_POWER_FACTOR,
                    reader->error) &&
           RAW_NUMBERS(line, reader->error, {"DCSET", 3, &converter->dc_set, NAN},
                       {"ACSET", 4, &converter->ac_set, 1}, {"ALOSS", 5, &converter->fixed_kw},
                       {"BLOSS", 6, &converter->kw_per_ampere}, {"MINLOSS", 7, &converter->least_kw},
                       {"MAXQ", 11, &end->max_mvar, INFINITY}, {"MINQ", 12, &end->min_mvar, -INFINITY}) &&
           (converter->mode == HOLDS_AC_VOLTAGE || (converter->ac_set != 0 && fabs(converter->ac_set) <= 1) ||
            FAIL_LINE(reader->error, line, "ACSET, field 5, is %s, which is no power factor",
                      number_exact(converter->ac_set).text));
}

/* One end gives DCSET MW to its bus. The other holds DCSET kV, and supplies those MW and the losses, which
 * are worked out at the current that the MW have at that voltage. */
bool psse_read_vsc_line(RawReader *reader, const RawLine *line)
{
    AcUnit ends[2];
    Converter converters[2];
    double mode = 0, ohms = 0;
    if (!read_ends(reader, line, 1, ends, &mode))
        return false;
    if (mode == BLOCKED)
        return true;
    if (!RAW_NUMBERS(line, reader->error, {"RDC", 2, &ohms, NAN}) ||
        !read_converter(reader, line + 1, &converters[0], &ends[0]) ||
        !read_converter(reader, line + 2, &converters[1], &ends[1]))
        return false;
    if (converters[0].type == BLOCKED || converters[1].type == BLOCKED) {
        reader->left_out[LEFT_IDLE_DC_LINES]++;
        return true;
    }
    int scheduled = converters[1].type == HOLDS_MW;
    if (converters[0].type == converters[1].type || converters[!scheduled].dc_set <= 0)
        return FAIL_LINE(reader->error, line,
                         "one converter must hold a DC voltage above zero, and the other the MW");
    double mw = converters[scheduled].dc_set, current = fabs(mw) / converters[!scheduled].dc_set;
    double loss_mw = ohms * current * current;
    for (const Converter *each = converters; each < converters + 2; each++)
        loss_mw += fmax(each->least_kw / 1000, each->fixed_kw / 1000 + each->kw_per_ampere * current);
    for (int end = 0; end < 2; end++) {
        double setting = converters[end].ac_set;
        ends[end].mw = end == scheduled ? mw : psse_tidy(-mw - loss_mw);
        if (converters[end].mode == HOLDS_AC_VOLTAGE)
            ends[end].setpoint_pu = setting;
        else
            ends[end].mvar = psse_tidy(ends[end].mw * sqrt(1 - setting * setting) / setting);
    }
    return add_ends(reader, line, ends);
}
