/* Builds a case from MATPOWER's bus, gen, branch and gencost matrices. matlab.c reads the text. */
#include "backend/formats/cost_curve.h"
#include "backend/formats/matpower_reader.h"
#include "common/text.h"

enum { MODEL = 0, STARTUP = 1, NCOST = 3, COST = 4 };
enum { PW_LINEAR = 1, POLYNOMIAL = 2 };

/* Reads a limit, for which both 0 and Inf mean unlimited. */
static bool get_limit(Entry entry, int column, double *value)
{
    if (!matrix_number(entry.matrix, entry.row, column, value, entry.error))
        return false;
    *value = *value == 0 || *value > LARGEST_NUMBER ? INFINITY : *value;
    return *value > 0 ||
           FAIL(entry.error, "mpc.%s, column %d: a limit cannot be negative", entry.matrix->name, column + 1);
}

static bool read_bus(Importer *importer, Entry entry)
{
    Case *grid = importer->grid;
    double number = 0, type = 0, load_mw = 0, shunt_mw = 0, area = 0;
    if (!matpower_number(entry, BUS_I, &number) || !matpower_number(entry, BUS_TYPE, &type) ||
        !matpower_number(entry, PD, &load_mw) || !matpower_number(entry, GS, &shunt_mw) ||
        !matpower_number(entry, BUS_AREA, &area))
        return false;
    const char *name = arena_text(importer->arena, number_plain(number, 0, 4).text);
    if (names_find(&grid->bus_names, name) >= 0 || names_find(&importer->isolated, name) >= 0)
        return FAIL(entry.error, "bus %s is listed twice", name);
    if (type == ISOLATED)
        return names_add(&importer->isolated, importer->scratch, name);
    const char *area_name = arena_printf(importer->scratch, "AREA%s", number_plain(area, 0, 0).text);
    PUSH(importer->arena, grid->buses,
         (Bus){name, network_file_area(importer->arena, grid, area_name), load_mw + shunt_mw});
    return names_add(&grid->bus_names, importer->arena, name);
}

static bool read_branch(Importer *importer, Entry entry)
{
    Branch branch = {0};
    double tap = 0, status = 0;
    if (!matpower_bus(importer, entry, F_BUS, &branch.from) ||
        !matpower_bus(importer, entry, T_BUS, &branch.to) || !matpower_number(entry, BR_X, &branch.x) ||
        !get_limit(entry, RATE_A, &branch.limit_mw) || !matpower_number(entry, TAP, &tap) ||
        !matpower_number(entry, SHIFT, &branch.shift_degrees) || !matpower_number(entry, BR_STATUS, &status))
        return false;
    if (branch.from < 0 || branch.to < 0 || branch.from == branch.to)
        return true;
    branch.name = arena_printf(importer->arena, "L%d", entry.number);
    branch.in_service = status > 0;
    if (!get_limit(entry, RATE_C, &branch.emergency_mw) || !matpower_number(entry, BR_R, &branch.r))
        return false;
    branch.r = fmax(0, branch.r) * (BASE_MVA / importer->base_mva);
    branch.emergency_mw =
        isinf(branch.emergency_mw) ? branch.limit_mw : fmax(branch.emergency_mw, branch.limit_mw);
    branch.x *= (tap == 0 ? 1 : tap) * (BASE_MVA / importer->base_mva);
    branch.x = fabs(branch.x) < SMALLEST_X ? SMALLEST_X : branch.x;
    PUSH(importer->arena, importer->grid->branches, branch);
    return names_add(&importer->grid->branch_names, importer->arena, branch.name);
}

static bool read_cost(const Importer *importer, Entry entry, Resource *resource)
{
    double model = 0, count = 0;
    if (!matpower_number(entry, MODEL, &model) || !matpower_number(entry, STARTUP, &resource->start_cost) ||
        !matpower_number(entry, NCOST, &count))
        return false;
    if (model != PW_LINEAR && model != POLYNOMIAL)
        return FAIL(entry.error, "the cost model must be 1 (piecewise linear) or 2 (polynomial)");
    if (count != floor(clamp(count, 0, entry.row->count)))
        return FAIL(entry.error, "NCOST is %s, but the row has %d columns", number_exact(count).text,
                    entry.row->count);
    int term_count = (int)count * (model == PW_LINEAR ? 2 : 1);
    double *terms = NEW(importer->scratch, double, term_count);
    for (int i = 0; i < term_count; i++)
        if (!matpower_number(entry, COST + i, &terms[i]))
            return false;
    return cost_curve_bid(importer->arena, (CostCurve){model == PW_LINEAR, terms, (int)count}, resource,
                          entry.error);
}

/* Reads the ramp rate from the first of the three ramp columns that is filled in. */
static bool read_ramp(Entry entry, double *mw_per_min)
{
    static const double minutes[] = {[RAMP_AGC] = 1, [RAMP_10] = 10, [RAMP_30] = 30};
    *mw_per_min = INFINITY;
    for (int column = RAMP_AGC; column <= RAMP_30 && column < entry.row->count && isinf(*mw_per_min);
         column++) {
        if (!get_limit(entry, column, mw_per_min))
            return false;
        *mw_per_min /= minutes[column];
    }
    return true;
}

static ResourceType type_of(Importer *importer, int index)
{
    const Words *listed = &importer->matrices[GENFUEL].tokens;
    const char *fuel = index < listed->count ? listed->items[index] : "thermal";
    fuel = importer->options.fuels ? importer->options.fuels->rows.items[index].fuel : fuel;
    fuel = importer->options.without_ac ? fuel : fuel_decoded(fuel);
    return fuel_type_noted(fuel, &importer->unknown_fuels, importer->scratch, importer->notes);
}

/* No unit can need to give or take more than the whole load, so that stands in for an infinite bound. */
static bool read_range(Importer *importer, Entry entry, Resource *resource)
{
    double load_mw = 0;
    if (!matpower_bound(entry, PMAX, &resource->pmax) || !matpower_bound(entry, PMIN, &resource->pmin))
        return false;
    if (resource->pmin == INFINITY || resource->pmax == -INFINITY)
        return FAIL(entry.error, "PMIN cannot be Inf, nor PMAX -Inf");
    if (isfinite(resource->pmin) && isfinite(resource->pmax))
        return true;
    EACH (const Bus, bus, importer->grid->buses)
        load_mw += fmax(0, bus->load_mw);
    resource->pmax = isinf(resource->pmax) ? fmax(resource->pmin, ceil(load_mw)) : resource->pmax;
    resource->pmin = isinf(resource->pmin) ? fmin(resource->pmax, -ceil(load_mw)) : resource->pmin;
    importer->unbounded_units++;
    return true;
}

static bool read_gen(Importer *importer, Entry entry)
{
    Resource resource = resource_new();
    double status = 0;
    if (!matpower_bus(importer, entry, GEN_BUS, &resource.bus) ||
        !matpower_number(entry, GEN_STATUS, &status))
        return false;
    importer->idle_units += status <= 0;
    if (status <= 0 || resource.bus < 0)
        return true;
    if (!read_range(importer, entry, &resource) || !read_ramp(entry, &resource.ramp_mw_per_min))
        return false;
    if (resource.pmin > resource.pmax)
        return FAIL(entry.error, "PMIN %s is above PMAX %s", number_exact(resource.pmin).text,
                    number_exact(resource.pmax).text);
    resource.name = arena_printf(importer->arena, "G%d", entry.number);
    resource.type = type_of(importer, entry.number - 1);
    return network_file_add_resource(importer->arena, importer->grid, resource);
}

/* Reads a generator's cost. Rows beyond the number of generators are reactive costs, and are skipped. */
static bool read_gencost(Importer *importer, Entry entry)
{
    int resource = matpower_resource_in_row(importer, entry.number);
    return resource < 0 || read_cost(importer, entry, &importer->grid->resources.items[resource]);
}

static bool read_costs(Importer *importer, const char *path)
{
    if (importer->matrices[GENCOST].rows.count)
        return matpower_read_rows(importer, GENCOST, read_gencost);
    EACH (Resource, resource, importer->grid->resources)
        network_file_default_bid(importer->arena, resource);
    network_file_note_default_bids(path, importer->notes);
    return true;
}

static void note_units(const Importer *importer)
{
    const Matrix *gen = &importer->matrices[GEN];
    if (importer->idle_units)
        notes_add(importer->notes, "%s:%d: generators out of service (%d) are left out", gen->path, gen->line,
                  importer->idle_units);
    if (importer->unbounded_units)
        notes_add(importer->notes,
                  "%s:%d: generators with an infinite PMAX or PMIN (%d) are limited to the whole load",
                  gen->path, gen->line, importer->unbounded_units);
}

/* A power flow cannot do without the AC data, but a market can. */
static bool read_ac_and_extras(Importer *importer)
{
    bool has_ac = matpower_read_ac(importer);
    if (!has_ac && importer->options.model)
        return false;
    if (!has_ac)
        notes_add(importer->notes, "%s; the case is read without its AC data", importer->error->message);
    matpower_read_extras(importer);
    if (!has_ac)
        ac_data_clear(importer->grid);
    return true;
}

static bool check_matrices(Importer *importer, const char *path)
{
    const Matrix *matrices = importer->matrices;
    Error *error = importer->error;
    for (int i = BASE; i <= BRANCH; i++)
        if (!matrices[i].line || (i != BRANCH && !matrices[i].rows.count))
            return FAIL_AT(error, path, max_int(1, matrices[i].line),
                           "mpc.%s is missing or empty; this must be a MATPOWER case of version 2",
                           matrices[i].name);
    if (matrices[GENCOST].rows.count && matrices[GENCOST].rows.count < matrices[GEN].rows.count)
        return FAIL_AT(error, path, matrices[GENCOST].line, "mpc.gencost has %d rows for %d generators",
                       matrices[GENCOST].rows.count, matrices[GEN].rows.count);
    if (matrices[BASE].tokens.count != 1 ||
        !matpower_number(matpower_entry(importer, BASE, 0), 0, &importer->base_mva) ||
        importer->base_mva <= 0)
        return FAIL_AT(error, path, matrices[BASE].line, "mpc.baseMVA must be a number above zero");
    return true;
}

static bool check_fuels(const Importer *importer)
{
    const FuelList *fuels = importer->options.fuels;
    const Matrix *gen = &importer->matrices[GEN];
    if (!fuels_check_count(fuels, gen->path, gen->rows.count, importer->error))
        return false;
    for (int i = 0; i < gen->rows.count; i++) {
        double bus = 0;
        if (matpower_number(matpower_entry(importer, GEN, i), GEN_BUS, &bus) &&
            !fuels_check_bus(fuels, i, bus, importer->error))
            return false;
    }
    return true;
}

bool matpower_read(Arena *arena, const File *file, NetworkOptions options, Case *grid, Notes *notes,
                   Error *error)
{
    Arena scratch = {0};
    AcModel unused = {0};
    Importer importer = {arena,
                         &scratch,
                         grid,
                         {{"baseMVA"},
                          {"bus"},
                          {"gen"},
                          {"branch"},
                          {"gencost"},
                          {"genfuel"},
                          {"dcline"},
                          {"bus_name", true},
                          {"if.map", true},
                          {"if.lims", true},
                          {"storage", true}},
                         options,
                         options.model ? options.model : &unused,
                         .notes = notes,
                         .error = error};
    *grid = network_file_case(arena, file->path);
    bool ok = matlab_read(&scratch, file, importer.matrices, MATRIX_COUNT, error) &&
              check_matrices(&importer, file->path) && (!options.fuels || check_fuels(&importer)) &&
              matpower_read_rows(&importer, BUS, read_bus) &&
              matpower_read_rows(&importer, BRANCH, read_branch) &&
              matpower_read_rows(&importer, GEN, read_gen) &&
              (grid->resources.count ||
               FAIL_AT(error, file->path, importer.matrices[GEN].line, "no generator is in service")) &&
              (options.model || read_costs(&importer, file->path)) &&
              (options.without_ac || read_ac_and_extras(&importer));
    if (ok && !options.model)
        note_units(&importer);
    if (ok)
        case_finish(grid, arena);
    arena_free(&scratch);
    return ok;
}
