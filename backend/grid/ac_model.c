/* Checks the AC fields of a case, and turns the case into the model that a power flow solves. */
#include "backend/grid/ac_model.h"

#include "common/number.h"

/* A voltage or a turns ratio outside this range is a slip, such as kV or per cent for per unit. */
#define LEAST_PU 0.1
#define MOST_PU 10.0

bool ac_holds_voltage(const Resource *resource)
{
    return resource->min_mvar < resource->max_mvar &&
           (resource->setpoint_pu > 0 || isfinite(resource->min_mvar) || isfinite(resource->max_mvar));
}

static AcUnit unit_of(const Resource *resource)
{
    double setpoint_pu = resource->setpoint_pu > 0 ? resource->setpoint_pu : 1;
    return (AcUnit){.bus = resource->bus,
                    .on = true,
                    .max_mw = resource->pmax,
                    .setpoint_pu = ac_holds_voltage(resource) ? setpoint_pu : 0,
                    .mvar = clamp(0, resource->min_mvar, resource->max_mvar),
                    .min_mvar = resource->min_mvar,
                    .max_mvar = resource->max_mvar,
                    .share = fmax(0, resource->pmax)};
}

AcModel ac_model_of_case(Arena *arena, const Case *grid)
{
    AcModel model = {0};
    EACH (const Bus, bus, grid->buses)
        PUSH(arena, model.buses,
             (AcBus){bus->name, bus->name, bus->load_mw, bus->load_mvar, .shunt_mvar = bus->shunt_mvar});
    EACH (const Branch, branch, grid->branches) {
        double tap = branch->tap > 0 ? branch->tap : 1;
        int row = model.branches.count + 1;
        PUSH(arena, model.branches,
             (AcBranch){branch->from, branch->to, branch->r, branch->x / tap, branch->b, tap,
                        branch->shift_degrees, branch->in_service, .row = row});
    }
    EACH (const Resource, resource, grid->resources)
        PUSH(arena, model.units, unit_of(resource));
    return model;
}

bool ac_data_given(const Case *grid)
{
    bool given = false;
    EACH (const Bus, bus, grid->buses)
        given |= bus->label || bus->station || bus->kv != 0 || bus->load_mvar != 0 || bus->shunt_mvar != 0 ||
                 bus->min_pu != 0 || bus->max_pu != 0;
    EACH (const Branch, branch, grid->branches)
        given |= branch->b != 0 || branch->tap != 0;
    EACH (const Resource, resource, grid->resources)
        given |= resource->setpoint_pu != 0 || isfinite(resource->min_mvar) || isfinite(resource->max_mvar);
    return given;
}

void ac_data_clear(Case *grid)
{
    EACH (Bus, bus, grid->buses)
        *bus = (Bus){bus->name, bus->area, bus->load_mw};
    EACH (Branch, branch, grid->branches)
        branch->b = branch->tap = 0;
    EACH (Resource, resource, grid->resources) {
        resource->min_mvar = -INFINITY;
        resource->max_mvar = INFINITY;
        resource->setpoint_pu = 0;
    }
}

static bool check_per_unit(const char *name, double value, Error *error)
{
    return value == 0 || (value >= LEAST_PU && value <= MOST_PU) ||
           FAIL(error, "%s is %s, but it is per unit, such as 1.02, and must be from %g to %g", name,
                number_exact(value).text, LEAST_PU, MOST_PU);
}

bool ac_check_bus(const Bus *bus, Error *error)
{
    if (bus->kv < 0)
        return FAIL(error, "kv cannot be negative");
    if (!check_per_unit("min_pu", bus->min_pu, error) || !check_per_unit("max_pu", bus->max_pu, error))
        return false;
    return bus->max_pu == 0 || bus->min_pu <= bus->max_pu ||
           FAIL(error, "min_pu %s is above max_pu %s", number_exact(bus->min_pu).text,
                number_exact(bus->max_pu).text);
}

bool ac_check_branch(const Branch *branch, Error *error)
{
    return check_per_unit("tap", branch->tap, error);
}

bool ac_check_resource(const Resource *resource, Error *error)
{
    if (resource->min_mvar > resource->max_mvar)
        return FAIL(error, "min_mvar %s is above max_mvar %s", number_exact(resource->min_mvar).text,
                    number_exact(resource->max_mvar).text);
    return check_per_unit("setpoint_pu", resource->setpoint_pu, error);
}
