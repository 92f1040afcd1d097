/* Reads the rows and cells of MATPOWER's matrices, with errors that name the line and the column. */
#include "backend/formats/matpower_reader.h"

#include <stdio.h>

Entry matpower_entry(const Importer *importer, int matrix, int index)
{
    return (Entry){&importer->matrices[matrix], &importer->matrices[matrix].rows.items[index], index + 1,
                   importer->error};
}

bool matpower_read_rows(Importer *importer, int matrix, bool (*read_entry)(Importer *, Entry))
{
    const Matrix *which = &importer->matrices[matrix];
    for (int i = 0; i < which->rows.count; i++) {
        Entry entry = matpower_entry(importer, matrix, i);
        /* A missing or extra cell would shift every column after it. */
        if (matrix != GENCOST && entry.row->count != which->rows.items[0].count)
            return FAIL_AT(entry.error, which->path, entry.row->line,
                           "this row of mpc.%s has %d columns, but the one on line %d has %d", which->name,
                           entry.row->count, which->rows.items[0].line, which->rows.items[0].count);
        if (!read_entry(importer, entry))
            return FAILED_AT(entry.error, which->path, entry.row->line);
    }
    return true;
}

bool matpower_number(Entry entry, int column, double *value)
{
    return matrix_number(entry.matrix, entry.row, column, value, entry.error) &&
           (fabs(*value) <= LARGEST_NUMBER ||
            FAIL(entry.error, "mpc.%s, column %d: the value is beyond the limit of 1e9", entry.matrix->name,
                 column + 1));
}

bool matpower_bound(Entry entry, int column, double *value)
{
    if (!matrix_number(entry.matrix, entry.row, column, value, entry.error))
        return false;
    *value = fabs(*value) > LARGEST_NUMBER ? copysign(INFINITY, *value) : *value;
    return true;
}

bool matpower_bus(const Importer *importer, Entry entry, int column, int *bus)
{
    double number = 0;
    if (!matpower_number(entry, column, &number))
        return false;
    Label name = number_plain(number, 0, 4);
    *bus = names_find(&importer->grid->bus_names, name.text);
    return *bus >= 0 || names_find(&importer->isolated, name.text) >= 0 ||
           FAIL(entry.error, "there is no bus %s in mpc.bus", name.text);
}

static int find_numbered(const Names *names, char letter, int number)
{
    Label name;
    snprintf(name.text, sizeof name.text, "%c%d", letter, number);
    return names_find(names, name.text);
}

int matpower_branch_in_row(const Importer *importer, int number)
{
    return find_numbered(&importer->grid->branch_names, 'L', number);
}

int matpower_resource_in_row(const Importer *importer, int number)
{
    return find_numbered(&importer->grid->resource_names, 'G', number);
}
