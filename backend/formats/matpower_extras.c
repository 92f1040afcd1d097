/* Reads what a MATPOWER file may have besides its network: bus names, interface limits, DC lines and storage.
 * A case stands without them, so a row that cannot be used is left out with a warning. */
#include "backend/formats/matpower_reader.h"
#include "common/text.h"

enum { DC_STATUS = 2, PF, QF = 5, QT, LOSS0 = 15, LOSS1 };
enum { IF_NUMBER, IF_BRANCH, IF_LOWER = 1, IF_UPPER };
enum {
    STORAGE_BUS,
    PS,
    QS,
    ENERGY,
    ENERGY_RATING,
    CHARGE_RATING,
    DISCHARGE_RATING,
    CHARGE_EFFICIENCY,
    DISCHARGE_EFFICIENCY,
    THERMAL_RATING,
    STORAGE_QMIN,
    STORAGE_QMAX,
    FEWEST_STORAGE_COLUMNS = 16
};

static void read_bus_names(Importer *importer)
{
    const Matrix *names = &importer->matrices[BUS_NAME], *buses = &importer->matrices[BUS];
    if (names->tokens.count && names->tokens.count != buses->rows.count) {
        notes_add(importer->notes, "%s:%d: mpc.bus_name has %d names for %d buses, and is left out",
                  names->path, names->line, names->tokens.count, buses->rows.count);
        return;
    }
    for (int i = 0, bus = 0; i < names->tokens.count; i++) {
        const char *name = text_trim(text_make_safe(arena_text(importer->arena, names->tokens.items[i])));
        if (*name && matpower_bus(importer, matpower_entry(importer, BUS, i), BUS_I, &bus) && bus >= 0)
            importer->grid->buses.items[bus].label = name;
    }
}

/* Finds the path of a row's interface, or else returns NULL. Sets `name` in either case. */
static Path *find_interface(const Importer *importer, double number, const char **name)
{
    *name = arena_printf(importer->arena, "IF%s", number_plain(number, 0, 4).text);
    EACH (Path, path, importer->grid->paths)
        if (text_same(path->name, *name))
            return path;
    return NULL;
}

/* A branch's row has a minus if the branch runs against the interface. */
static bool read_interface_branch(Importer *importer, Entry entry)
{
    double number = 0, row = 0;
    const char *name = NULL;
    if (!matpower_number(entry, IF_NUMBER, &number) || !matpower_number(entry, IF_BRANCH, &row))
        return false;
    if (fabs(row) != floor(clamp(fabs(row), 1, importer->matrices[BRANCH].rows.count)) || row == 0)
        return FAIL(entry.error, "mpc.branch has no row %s", number_exact(fabs(row)).text);
    FlowTerm term = {matpower_branch_in_row(importer, (int)fabs(row)), row < 0 ? -1 : 1};
    if (term.branch < 0)
        return true;
    if (!find_interface(importer, number, &name))
        PUSH(importer->arena, importer->grid->paths, (Path){name, INFINITY, INFINITY});
    Path *path = find_interface(importer, number, &name);
    EACH (const FlowTerm, other, path->terms)
        if (other->branch == term.branch)
            return FAIL(entry.error, "branch %.0f is in %s twice", fabs(row), name);
    PUSH(importer->arena, path->terms, term);
    return true;
}

static bool read_interface_limits(Importer *importer, Entry entry)
{
    double number = 0, lower_mw = 0, upper_mw = 0;
    const char *name = NULL;
    if (!matpower_number(entry, IF_NUMBER, &number) || !matpower_bound(entry, IF_LOWER, &lower_mw) ||
        !matpower_bound(entry, IF_UPPER, &upper_mw))
        return false;
    Path *path = find_interface(importer, number, &name);
    if (!path)
        return FAIL(entry.error, "%s has no branches in mpc.if.map", name);
    if (lower_mw > 0 || upper_mw < 0)
        return FAIL(entry.error, "the limits of %s must allow a flow of zero", name);
    path->limit_mw = upper_mw;
    path->reverse_limit_mw = fabs(lower_mw);
    return true;
}

/* PF leaves the `from` bus, and arrives less LOSS0 + LOSS1 * PF. */
static bool read_dc_line(Importer *importer, Entry entry)
{
    AcUnit ends[2] = {0};
    double status = 0, sent_mw = 0, fixed_loss_mw = 0, loss_share = 0;
    if (!matpower_bus(importer, entry, F_BUS, &ends[0].bus) ||
        !matpower_bus(importer, entry, T_BUS, &ends[1].bus) || !matpower_number(entry, DC_STATUS, &status) ||
        !matpower_number(entry, PF, &sent_mw) || !matpower_number(entry, QF, &ends[0].mvar) ||
        !matpower_number(entry, QT, &ends[1].mvar) || !matpower_number(entry, LOSS0, &fixed_loss_mw) ||
        !matpower_number(entry, LOSS1, &loss_share))
        return false;
    if (loss_share < 0 || loss_share > 1)
        return FAIL(entry.error, "LOSS1 must be from 0 to 1");
    ends[0].mw = 0 - sent_mw;
    ends[1].mw = sent_mw - (fixed_loss_mw + loss_share * sent_mw);
    for (int end = 0; end < 2 && status > 0 && ends[0].bus >= 0 && ends[1].bus >= 0; end++)
        network_file_add_converter(importer->arena, importer->grid, importer->model,
                                   arena_printf(importer->arena, "DC%d_%d", entry.number, end + 1),
                                   ends[end]);
    return true;
}

static bool read_storage_limits(Entry entry, Resource *store)
{
    double cells[STORAGE_QMAX + 1];
    for (int column = ENERGY; column <= STORAGE_QMAX; column++)
        if (!(column >= THERMAL_RATING ? matpower_bound : matpower_number)(entry, column, &cells[column]))
            return false;
    for (int column = ENERGY; column <= THERMAL_RATING; column++)
        if (cells[column] < 0)
            return FAIL(entry.error, "mpc.storage, column %d: this cannot be negative", column + 1);
    double most_mw = cells[THERMAL_RATING] > 0 ? cells[THERMAL_RATING] : INFINITY;
    store->pmin = 0 - fmin(most_mw, cells[CHARGE_RATING]);
    store->pmax = fmin(most_mw, cells[DISCHARGE_RATING]);
    store->storage_mwh = cells[ENERGY_RATING];
    store->initial_mwh = cells[ENERGY];
    store->efficiency = cells[CHARGE_EFFICIENCY] * cells[DISCHARGE_EFFICIENCY];
    store->min_mvar = cells[STORAGE_QMIN];
    store->max_mvar = cells[STORAGE_QMAX];
    if (store->storage_mwh == 0 || store->initial_mwh > store->storage_mwh)
        return FAIL(entry.error, "the energy rating must be above zero, and at least the stored energy");
    if (store->efficiency == 0 || store->efficiency > 1)
        return FAIL(entry.error, "the efficiencies must be above 0 and at most 1");
    return ac_check_resource(store, entry.error);
}

/* This is the matrix of PowerModels, in which PS and QS are what the store takes, and the status comes last.
 */
static bool read_storage(Importer *importer, Entry entry)
{
    Resource store = resource_new();
    double status = 0, taken_mw = 0, taken_mvar = 0;
    if (!matpower_number(entry, max_int(entry.row->count, FEWEST_STORAGE_COLUMNS) - 1, &status) ||
        !matpower_bus(importer, entry, STORAGE_BUS, &store.bus) || !matpower_number(entry, PS, &taken_mw) ||
        !matpower_number(entry, QS, &taken_mvar) || !read_storage_limits(entry, &store))
        return false;
    if (status <= 0 || store.bus < 0)
        return true;
    store.name = arena_printf(importer->arena, "S%d", entry.number);
    store.type = RESOURCE_STORAGE;
    network_file_default_bid(importer->arena, &store);
    PUSH(importer->arena, importer->model->units, (AcUnit){store.bus, true, -taken_mw, .mvar = -taken_mvar});
    return network_file_add_resource(importer->arena, importer->grid, store);
}

static void read_rows_or_warn(Importer *importer, int which, bool (*read_entry)(Importer *, Entry))
{
    const Matrix *matrix = &importer->matrices[which];
    for (int i = 0; i < matrix->rows.count; i++)
        if (!read_entry(importer, matpower_entry(importer, which, i)))
            notes_add(importer->notes, "%s:%d: %s; this row of mpc.%s is left out", matrix->path,
                      matrix->rows.items[i].line, importer->error->message, matrix->name);
}

void matpower_read_extras(Importer *importer)
{
    for (const Matrix *matrix = importer->matrices; matrix < importer->matrices + MATRIX_COUNT; matrix++)
        if (matrix->fault)
            notes_add(importer->notes, "%s; mpc.%s is left out", matrix->fault, matrix->name);
    read_bus_names(importer);
    read_rows_or_warn(importer, IF_MAP, read_interface_branch);
    read_rows_or_warn(importer, IF_LIMS, read_interface_limits);
    read_rows_or_warn(importer, DCLINE, read_dc_line);
    int resources = importer->grid->resources.count;
    read_rows_or_warn(importer, STORAGE, read_storage);
    if (importer->grid->resources.count > resources && !importer->options.model)
        notes_add(importer->notes, "%s:%d: mpc.storage has no costs, so it gets the default bid of storage",
                  importer->matrices[STORAGE].path, importer->matrices[STORAGE].line);
}
