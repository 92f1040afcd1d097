/* Builds a case from MATPOWER's bus, gen, branch and gencost matrices. matlab.c reads the text. */
#include "backend/formats/matpower.h"

#include <math.h>
#include <string.h>

#include "backend/formats/cost_curve.h"
#include "backend/formats/matlab.h"
#include "common/text.h"

enum { BASE, BUS, GEN, BRANCH, GENCOST, GENFUEL, DCLINE, MATRIX_COUNT };

/* Columns, from 0, by the names of MATPOWER's manual. */
enum { BUS_I = 0, BUS_TYPE = 1, PD = 2, GS = 4, BUS_AREA = 6 };
enum { GEN_BUS = 0, GEN_STATUS = 7, PMAX = 8, PMIN = 9, RAMP_AGC = 16, RAMP_10 = 17, RAMP_30 = 18 };
enum { F_BUS = 0, T_BUS = 1, BR_R = 2, BR_X = 3, RATE_A = 5, RATE_C = 7, TAP = 8, SHIFT = 9, BR_STATUS = 10 };
enum { MODEL = 0, STARTUP = 1, NCOST = 3, COST = 4 };
enum { ISOLATED = 4, PW_LINEAR = 1, POLYNOMIAL = 2 };

/* A reactance nearer to zero than this is replaced by it. */
#define SMALLEST_X 1e-8
#define LARGEST_NUMBER 1e9

typedef struct {
    Arena *arena, *scratch;
    Case *grid;
    Matrix matrices[MATRIX_COUNT];
    const FuelList *fuels;
    double base_mva;
    Names isolated, unknown_fuels;
    Notes *notes;
    Error *error;
} Importer;

/* One row of a matrix. */
typedef struct {
    const Matrix *matrix;
    const MatrixRow *row;
    int number; /* from 1 */
    Error *error;
} Entry;

static Entry entry_at(const Importer *importer, int matrix, int index)
{
    return (Entry){&importer->matrices[matrix], &importer->matrices[matrix].rows.items[index], index + 1,
                   importer->error};
}

static bool get(Entry entry, int column, double *value)
{
    return matrix_number(entry.matrix, entry.row, column, value, entry.error) &&
           (fabs(*value) <= LARGEST_NUMBER ||
            FAIL(entry.error, "mpc.%s, column %d: the value is beyond the limit of 1e9", entry.matrix->name,
                 column + 1));
}

/* Reads a limit, for which both 0 and Inf mean unlimited. */
static bool get_limit(Entry entry, int column, double *value)
{
    if (!matrix_number(entry.matrix, entry.row, column, value, entry.error))
        return false;
    *value = *value == 0 || *value > LARGEST_NUMBER ? INFINITY : *value;
    return *value > 0 ||
           FAIL(entry.error, "mpc.%s, column %d: a limit cannot be negative", entry.matrix->name, column + 1);
}

/* Reads a bus number as the bus's index, or as -1 if the bus is isolated. */
static bool get_bus(const Importer *importer, Entry entry, int column, int *bus)
{
    double number = 0;
    if (!get(entry, column, &number))
        return false;
    Label name = number_plain(number, 0, 4);
    *bus = names_find(&importer->grid->bus_names, name.text);
    return *bus >= 0 || names_find(&importer->isolated, name.text) >= 0 ||
           FAIL(entry.error, "there is no bus %s in mpc.bus", name.text);
}

static int area_numbered(Importer *importer, double number)
{
    Case *grid = importer->grid;
    const char *name = arena_printf(importer->scratch, "AREA%s", number_plain(number, 0, 0).text);
    if (names_find(&grid->area_names, name) < 0) {
        Area area = {arena_text(importer->arena, name), arena_printf(importer->arena, "LOAD_%s", name),
                     AREA_UDC, .ra_mw = NAN};
        names_add(&grid->area_names, importer->arena, area.name);
        PUSH(importer->arena, grid->areas, area);
    }
    return names_find(&grid->area_names, name);
}

static bool read_bus(Importer *importer, Entry entry)
{
    Case *grid = importer->grid;
    double number = 0, type = 0, load_mw = 0, shunt_mw = 0, area = 0;
    if (!get(entry, BUS_I, &number) || !get(entry, BUS_TYPE, &type) || !get(entry, PD, &load_mw) ||
        !get(entry, GS, &shunt_mw) || !get(entry, BUS_AREA, &area))
        return false;
    const char *name = arena_text(importer->arena, number_plain(number, 0, 4).text);
    if (names_find(&grid->bus_names, name) >= 0 || names_find(&importer->isolated, name) >= 0)
        return FAIL(entry.error, "bus %s is listed twice", name);
    if (type == ISOLATED)
        return names_add(&importer->isolated, importer->scratch, name);
    PUSH(importer->arena, grid->buses, (Bus){name, area_numbered(importer, area), load_mw + shunt_mw});
    return names_add(&grid->bus_names, importer->arena, name);
}

static bool read_branch(Importer *importer, Entry entry)
{
    Branch branch = {0};
    double tap = 0, status = 0;
    if (!get_bus(importer, entry, F_BUS, &branch.from) || !get_bus(importer, entry, T_BUS, &branch.to) ||
        !get(entry, BR_X, &branch.x) || !get_limit(entry, RATE_A, &branch.limit_mw) ||
        !get(entry, TAP, &tap) || !get(entry, SHIFT, &branch.shift_degrees) ||
        !get(entry, BR_STATUS, &status))
        return false;
    if (branch.from < 0 || branch.to < 0 || branch.from == branch.to)
        return true;
    branch.name = arena_printf(importer->arena, "L%d", entry.number);
    branch.in_service = status > 0;
    if (!get_limit(entry, RATE_C, &branch.emergency_mw) || !get(entry, BR_R, &branch.r))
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
    if (!get(entry, MODEL, &model) || !get(entry, STARTUP, &resource->start_cost) ||
        !get(entry, NCOST, &count))
        return false;
    if (model != PW_LINEAR && model != POLYNOMIAL)
        return FAIL(entry.error, "the cost model must be 1 (piecewise linear) or 2 (polynomial)");
    if (count != floor(clamp(count, 0, entry.row->count)))
        return FAIL(entry.error, "NCOST is %s, but the row has %d columns", number_exact(count).text,
                    entry.row->count);
    int term_count = (int)count * (model == PW_LINEAR ? 2 : 1);
    double *terms = NEW(importer->scratch, double, term_count);
    for (int i = 0; i < term_count; i++)
        if (!get(entry, COST + i, &terms[i]))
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
    ResourceType type = RESOURCE_OTHER;
    fuel = importer->fuels ? importer->fuels->rows.items[index].fuel : fuel;
    if (!fuel_type(fuel, &type) && names_add(&importer->unknown_fuels, importer->scratch, fuel))
        notes_add(importer->notes, "the fuel '%s' is not known; its units have the type other",
                  error_excerpt(fuel).text);
    return type;
}

static bool read_gen(Importer *importer, Entry entry)
{
    Case *grid = importer->grid;
    Resource resource = resource_new();
    double status = 0;
    if (!get_bus(importer, entry, GEN_BUS, &resource.bus) || !get(entry, GEN_STATUS, &status))
        return false;
    if (status <= 0 || resource.bus < 0)
        return true;
    if (!get(entry, PMAX, &resource.pmax) || !get(entry, PMIN, &resource.pmin) ||
        !read_ramp(entry, &resource.ramp_mw_per_min))
        return false;
    if (resource.pmin > resource.pmax)
        return FAIL(entry.error, "PMIN %s is above PMAX %s", number_exact(resource.pmin).text,
                    number_exact(resource.pmax).text);
    resource.name = arena_printf(importer->arena, "G%d", entry.number);
    resource.sc =
        arena_printf(importer->arena, "GEN_%s", grid->areas.items[grid->buses.items[resource.bus].area].name);
    resource.type = type_of(importer, entry.number - 1);
    PUSH(importer->arena, grid->resources, resource);
    return names_add(&grid->resource_names, importer->arena, resource.name);
}

/* Reads a generator's cost. Rows beyond the number of generators are reactive costs, and are skipped. */
static bool read_gencost(Importer *importer, Entry entry)
{
    int resource =
        names_find(&importer->grid->resource_names, arena_printf(importer->scratch, "G%d", entry.number));
    return resource < 0 || read_cost(importer, entry, &importer->grid->resources.items[resource]);
}

static bool read_matrix(Importer *importer, int which, bool (*read_entry)(Importer *, Entry))
{
    const Matrix *matrix = &importer->matrices[which];
    for (int i = 0; i < matrix->rows.count; i++) {
        Entry entry = entry_at(importer, which, i);
        /* A missing or extra cell would shift every column after it. */
        if (which != GENCOST && entry.row->count != matrix->rows.items[0].count)
            return FAIL_AT(entry.error, matrix->path, entry.row->line,
                           "this row of mpc.%s has %d columns, but the "
                           "one on line %d has %d",
                           matrix->name, entry.row->count, matrix->rows.items[0].line,
                           matrix->rows.items[0].count);
        if (!read_entry(importer, entry))
            return FAILED_AT(entry.error, matrix->path, entry.row->line);
    }
    return true;
}

static bool check_matrices(Importer *importer, const char *path)
{
    const Matrix *matrices = importer->matrices;
    Error *error = importer->error;
    for (int i = BASE; i <= GENCOST; i++)
        if (!matrices[i].line || (i != BRANCH && !matrices[i].rows.count))
            return FAIL_AT(error, path, max_int(1, matrices[i].line),
                           "mpc.%s is missing or empty; this must be a "
                           "MATPOWER case of version 2, with costs",
                           matrices[i].name);
    if (matrices[GENCOST].rows.count < matrices[GEN].rows.count)
        return FAIL_AT(error, path, matrices[GENCOST].line, "mpc.gencost has %d rows for %d generators",
                       matrices[GENCOST].rows.count, matrices[GEN].rows.count);
    if (matrices[BASE].tokens.count != 1 || !get(entry_at(importer, BASE, 0), 0, &importer->base_mva) ||
        importer->base_mva <= 0)
        return FAIL_AT(error, path, matrices[BASE].line, "mpc.baseMVA must be a number above zero");
    if (matrices[DCLINE].rows.count)
        notes_add(importer->notes, "%s:%d: DC lines are left out", path, matrices[DCLINE].line);
    return true;
}

/* Checks the fuel list against the generators. A list for another case, or in another order, would otherwise
 * give wrong types silently. */
static bool check_fuels(const Importer *importer)
{
    const FuelList *fuels = importer->fuels;
    const Matrix *gen = &importer->matrices[GEN];
    if (fuels->rows.count != gen->rows.count)
        return FAIL_AT(importer->error, fuels->path, 1, "it has %d rows, but %s has %d generators",
                       fuels->rows.count, gen->path, gen->rows.count);
    for (int i = 0; i < gen->rows.count; i++) {
        const FuelRow *row = &fuels->rows.items[i];
        double bus = 0;
        if (get(entry_at(importer, GEN, i), GEN_BUS, &bus) && !isnan(row->bus) && row->bus != bus)
            return FAIL_AT(importer->error, fuels->path, row->line,
                           "this is at bus %s, but generator %d is at bus %s; "
                           "list them in the case's order",
                           number_exact(row->bus).text, i + 1, number_exact(bus).text);
    }
    return true;
}

static const char *name_from_path(Arena *arena, const char *path)
{
    const char *base = basename(path), *dot = strrchr(base, '.');
    return text_make_safe(arena_printf(
        arena, "%.*s", min_int(80, (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base))), base));
}

bool matpower_read(Arena *arena, const File *file, const FuelList *fuels, Case *grid, Notes *notes,
                   Error *error)
{
    Arena scratch = {0};
    Importer importer = {
        arena,         &scratch,
        grid,          {{"baseMVA"}, {"bus"}, {"gen"}, {"branch"}, {"gencost"}, {"genfuel"}, {"dcline"}},
        fuels,         .notes = notes,
        .error = error};
    *grid = case_new();
    grid->name = name_from_path(arena, file->path);
    bool ok = matlab_read(&scratch, file, importer.matrices, MATRIX_COUNT, error) &&
              check_matrices(&importer, file->path) && (!fuels || check_fuels(&importer)) &&
              read_matrix(&importer, BUS, read_bus) && read_matrix(&importer, BRANCH, read_branch) &&
              read_matrix(&importer, GEN, read_gen) && read_matrix(&importer, GENCOST, read_gencost);
    if (ok && grid->resources.count == 0)
        ok = FAIL_AT(error, file->path, importer.matrices[GEN].line, "no generator is in service");
    if (ok)
        case_finish(grid, arena);
    arena_free(&scratch);
    return ok;
}
