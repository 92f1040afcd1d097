/* Reads the machines of a RAW file as resources with default bids. */
#include "backend/formats/psse_reader.h"

/* PT and PB are this, and minus this, unless they are given. */
#define NO_LIMIT_MW 9999.0

enum { LIMITS_BY_POWER_FACTOR = 2, FIXED_POWER_FACTOR = 3 };

/* A renewable machine's Mvar may follow from its power factor instead of from QT and QB. */
static bool read_power_factor(const RawReader *reader, const RawLine *line, AcUnit *unit)
{
    int first = reader->raw.version >= 35 ? 28 : 26;
    double mode = 0, factor = 0;
    if (!RAW_NUMBERS(line, reader->error, {"WMOD", first, &mode}, {"WPF", first + 1, &factor, 1}))
        return false;
    if (mode != LIMITS_BY_POWER_FACTOR && mode != FIXED_POWER_FACTOR)
        return true;
    if (fabs(factor) < 0.01 || fabs(factor) > 1)
        return FAIL_LINE(reader->error, line, "WPF, field %d, is %s, which is no power factor", first + 2,
                         number_exact(factor).text);
    double mvar = psse_tidy(unit->mw * sqrt(1 - factor * factor) / factor);
    unit->min_mvar = mode == FIXED_POWER_FACTOR ? mvar : -fabs(mvar);
    unit->max_mvar = mode == FIXED_POWER_FACTOR ? mvar : fabs(mvar);
    return true;
}

static bool read_range(RawReader *reader, const RawLine *line, double mw, Resource *resource)
{
    int added = reader->raw.version >= 35;
    double base_mva = 0;
    if (!RAW_NUMBERS(line, reader->error, {"MBASE", 8 + added, &base_mva, reader->raw.base_mva},
                     {"PT", 16 + added, &resource->pmax, NO_LIMIT_MW},
                     {"PB", 17 + added, &resource->pmin, -NO_LIMIT_MW}))
        return false;
    if (resource->pmin > resource->pmax)
        return FAIL_LINE(reader->error, line, "PB %s is above PT %s", number_exact(resource->pmin).text,
                         number_exact(resource->pmax).text);
    reader->unbounded_machines += resource->pmax == NO_LIMIT_MW || resource->pmin == -NO_LIMIT_MW;
    if (resource->pmax == NO_LIMIT_MW)
        resource->pmax = fmax(resource->pmin, fmax(base_mva, mw));
    if (resource->pmin == -NO_LIMIT_MW)
        resource->pmin = fmin(resource->pmax, fmin(0, mw));
    return true;
}

/* A machine can hold only its own bus. One that regulates another holds its own at the stored voltage, which
 * is the one that gave the other its set-point. A stored voltage of exactly 1 is taken to be no solution. */
static bool read_setpoint(RawReader *reader, const RawLine *line, AcUnit *unit)
{
    const AcBus *stored = &reader->model->buses.items[unit->bus];
    double regulated = 0, own = 0;
    if (!RAW_NUMBERS(line, reader->error, {"I", 0, &own}, {"VS", 6, &unit->setpoint_pu, 1},
                     {"IREG", 7, &regulated}))
        return false;
    if (unit->setpoint_pu <= 0)
        return FAIL_LINE(reader->error, line, "VS, the voltage that the machine holds, must be above zero");
    if (regulated == 0 || regulated == own)
        return true;
    reader->left_out[LEFT_REMOTE_CONTROL]++;
    unit->setpoint_pu = stored->pu > 0 && stored->pu != 1 ? stored->pu : unit->setpoint_pu;
    return true;
}

static bool read_type(RawReader *reader, const RawLine *line, int index, ResourceType *type)
{
    const FuelList *fuels = reader->options.fuels;
    double bus = 0;
    *type = RESOURCE_THERMAL;
    if (!fuels)
        return true;
    *type = fuel_type_noted(fuel_decoded(fuels->rows.items[index].fuel), &reader->unknown_fuels,
                            reader->scratch, reader->notes);
    return RAW_NUMBERS(line, reader->error, {"I", 0, &bus}) &&
           fuels_check_bus(fuels, index, bus, reader->error);
}

/* A machine at a load bus gives its QG, and one with no range of Mvar gives what its limits allow. */
static void add_to_model(const RawReader *reader, AcUnit unit, struct RawBus bus)
{
    bool has_range = unit.min_mvar < unit.max_mvar || reader->model->buses.items[bus.place].is_reference;
    unit.mvar = has_range || !bus.holds_voltage ? unit.mvar : unit.max_mvar;
    unit.setpoint_pu = has_range && bus.holds_voltage ? unit.setpoint_pu : 0;
    PUSH(reader->arena, reader->model->units, unit);
}

bool psse_read_machine(RawReader *reader, const RawLine *line)
{
    Error *error = reader->error;
    Resource resource = resource_new();
    struct RawBus bus;
    double status = 0;
    int index = reader->machine_count++;
    if (!psse_bus(reader, line, "I", 0, &bus) ||
        !raw_code(line, (RawNumber){"STAT", 14 + (reader->raw.version >= 35), &status, 1}, 0, 1, error))
        return false;
    reader->left_out[LEFT_IDLE_MACHINES] += status == 0 && bus.place >= 0;
    if (status == 0 || bus.place < 0)
        return true;
    AcUnit unit = {bus.place, true};
    if (!RAW_NUMBERS(line, error, {"PG", 2, &unit.mw}, {"QG", 3, &unit.mvar},
                     {"QT", 4, &unit.max_mvar, INFINITY}, {"QB", 5, &unit.min_mvar, -INFINITY}) ||
        !read_power_factor(reader, line, &unit) || !read_range(reader, line, unit.mw, &resource) ||
        !read_setpoint(reader, line, &unit) || !read_type(reader, line, index, &resource.type))
        return false;
    resource.name = arena_printf(reader->arena, "%s_%s", reader->grid->buses.items[bus.place].name,
                                 psse_id(reader->scratch, line, 1));
    resource.bus = bus.place;
    resource.min_mvar = unit.min_mvar;
    resource.max_mvar = unit.max_mvar;
    resource.setpoint_pu = unit.setpoint_pu;
    unit.max_mw = resource.pmax;
    if (!ac_check_resource(&resource, error))
        return FAILED_AT(error, line->path, line->number);
    network_file_default_bid(reader->arena, &resource);
    add_to_model(reader, unit, bus);
    return network_file_add_resource(reader->arena, reader->grid, resource) ||
           FAIL_LINE(error, line, "machine %s is listed twice", resource.name);
}
