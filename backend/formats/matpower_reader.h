/* What the parts of the MATPOWER reader share: the matrices, and reading their cells. */
#pragma once

#include "backend/formats/matlab.h"
#include "backend/formats/matpower.h"

enum { BASE, BUS, GEN, BRANCH, GENCOST, GENFUEL, DCLINE, BUS_NAME, IF_MAP, IF_LIMS, STORAGE, MATRIX_COUNT };

/* Columns, from 0, by the names of MATPOWER's manual. */
enum { BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, VA, BASE_KV, ZONE, VMAX, VMIN };
enum { GEN_BUS, PG, QG, QMAX, QMIN, VG, MBASE, GEN_STATUS, PMAX, PMIN, RAMP_AGC = 16, RAMP_10, RAMP_30 };
enum { F_BUS, T_BUS, BR_R, BR_X, BR_B, RATE_A, RATE_B, RATE_C, TAP, SHIFT, BR_STATUS };
enum { PQ = 1, PV, REF, ISOLATED };

typedef struct {
    Arena *arena, *scratch;
    Case *grid;
    Matrix matrices[MATRIX_COUNT];
    NetworkOptions options;
    AcModel *model;
    double base_mva;
    int idle_units,
        unbounded_units; /* those that are out of service, and those with an infinite PMIN or PMAX */
    Names isolated, unknown_fuels;
    bool *is_load_bus; /* by bus: its type is PQ, so its units hold no voltage */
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

Entry matpower_entry(const Importer *importer, int matrix, int index);

/* Calls `read_entry` for each row of a matrix. The file and line are added to any error. */
bool matpower_read_rows(Importer *importer, int matrix, bool (*read_entry)(Importer *, Entry));

/* Reads a cell as a finite number. */
bool matpower_number(Entry entry, int column, double *value);

/* Reads a cell as a bound, which may be Inf or -Inf. */
bool matpower_bound(Entry entry, int column, double *value);

/* Reads a bus number as the bus's index, or as -1 if the bus is isolated. */
bool matpower_bus(const Importer *importer, Entry entry, int column, int *bus);

/* Returns the place of the branch or resource that a row became, or -1 if it was left out. */
int matpower_branch_in_row(const Importer *importer, int number);
int matpower_resource_in_row(const Importer *importer, int number);

/* matpower_ac.c: adds the AC fields to the case that has been read, and fills in the model. */
bool matpower_read_ac(Importer *importer);

/* matpower_extras.c: adds bus names, interfaces, DC lines and storage. */
void matpower_read_extras(Importer *importer);
