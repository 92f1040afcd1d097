/* Reads the columns of a MATPOWER file that only an AC power flow needs. The markets can do without them, so
 * they are read after the rest, and a fault in them need not refuse the file. */
#include "backend/formats/matpower_reader.h"

/* Reads a column that a short row may lack, which leaves `value` as it is. */
static bool read_if_present(Entry entry, int column, double *value)
{
    return column >= entry.row->count || matpower_number(entry, column, value);
}

/* The fields that go into the case are checked as those of a case folder are. A power flow does not use them.
 */
static bool is_for_flow(const Importer *importer)
{
    return importer->options.model != NULL;
}

static bool read_bus(Importer *importer, Entry entry)
{
    AcBus stored = {0};
    double type = 0;
    int place = 0;
    if (!matpower_bus(importer, entry, BUS_I, &place) || !matpower_number(entry, BUS_TYPE, &type))
        return false;
    if (place < 0)
        return true;
    Bus *bus = &importer->grid->buses.items[place];
    if (!matpower_number(entry, PD, &stored.load_mw) || !matpower_number(entry, QD, &stored.load_mvar) ||
        !matpower_number(entry, GS, &stored.shunt_mw) || !matpower_number(entry, BS, &stored.shunt_mvar) ||
        !read_if_present(entry, VM, &stored.pu) || !read_if_present(entry, VA, &stored.degrees) ||
        !read_if_present(entry, BASE_KV, &bus->kv) || !read_if_present(entry, VMIN, &bus->min_pu) ||
        (VMAX < entry.row->count && !matpower_bound(entry, VMAX, &bus->max_pu)))
        return false;
    stored.name = stored.number = bus->name;
    stored.is_reference = type == REF;
    PUSH(importer->arena, importer->model->buses, stored);
    importer->is_load_bus[place] = type == PQ;
    bus->load_mvar = stored.load_mvar;
    bus->shunt_mvar = stored.shunt_mvar;
    bus->max_pu = bus->max_pu == INFINITY ? 0 : bus->max_pu;
    return is_for_flow(importer) || ac_check_bus(bus, entry.error);
}

static bool read_branch(Importer *importer, Entry entry)
{
    int place = matpower_branch_in_row(importer, entry.number);
    double r = 0, x = 0, to_base = BASE_MVA / importer->base_mva;
    if (place < 0)
        return true;
    Branch *branch = &importer->grid->branches.items[place];
    if (!matpower_number(entry, BR_R, &r) || !matpower_number(entry, BR_X, &x) ||
        !matpower_number(entry, BR_B, &branch->b) || !matpower_number(entry, TAP, &branch->tap))
        return false;
    branch->b /= to_base;
    PUSH(importer->arena, importer->model->branches,
         (AcBranch){branch->from, branch->to, r * to_base,
                    hypot(r, x) * to_base < SMALLEST_X ? SMALLEST_X : x * to_base, branch->b,
                    branch->tap == 0 ? 1 : branch->tap, branch->shift_degrees, branch->in_service,
                    .row = entry.number});
    return ac_check_branch(branch, entry.error);
}

static bool read_gen(Importer *importer, Entry entry)
{
    int place = matpower_resource_in_row(importer, entry.number);
    if (place < 0)
        return true;
    Resource *resource = &importer->grid->resources.items[place];
    AcUnit unit = {resource->bus, true, .max_mw = resource->pmax};
    if (!matpower_number(entry, PG, &unit.mw) || !matpower_number(entry, QG, &unit.mvar) ||
        !matpower_bound(entry, QMAX, &unit.max_mvar) || !matpower_bound(entry, QMIN, &unit.min_mvar) ||
        !matpower_number(entry, VG, &unit.setpoint_pu))
        return false;
    bool holds_voltage = !importer->is_load_bus[unit.bus];
    if (holds_voltage && unit.setpoint_pu <= 0)
        return FAIL(entry.error, "VG, the voltage that the generator holds, must be above zero");
    if (unit.min_mvar == INFINITY || unit.max_mvar == -INFINITY)
        return FAIL(entry.error, "QMIN cannot be Inf, nor QMAX -Inf");
    resource->min_mvar = unit.min_mvar;
    resource->max_mvar = unit.max_mvar;
    resource->setpoint_pu = unit.setpoint_pu;
    /* The bus's type belongs to the file's operating point, so the case keeps what the unit could do. */
    unit.setpoint_pu = holds_voltage ? unit.setpoint_pu : 0;
    PUSH(importer->arena, importer->model->units, unit);
    return is_for_flow(importer) || ac_check_resource(resource, entry.error);
}

bool matpower_read_ac(Importer *importer)
{
    importer->is_load_bus = NEW(importer->scratch, bool, importer->grid->buses.count);
    return matpower_read_rows(importer, BUS, read_bus) && matpower_read_rows(importer, BRANCH, read_branch) &&
           matpower_read_rows(importer, GEN, read_gen);
}
