/* A network and its operating point, as an AC power flow needs them. A MATPOWER or RAW file gives one in
 * full. A case gives the network, and the caller adds the output of the units. Buses, branches and units have
 * the places that they have in the case. Impedances are per unit on BASE_MVA. */
#pragma once

#include "backend/grid/case.h"

typedef struct {
    const char *name;
    const char *number; /* as its file knows it; NULL for the star point of a three-winding transformer */
    double load_mw, load_mvar;
    double current_mw, current_mvar; /* further load, at 1 pu, that is in proportion to the voltage */
    double shunt_mw, shunt_mvar;     /* at 1 pu: the MW that it takes, and the Mvar that it gives */
    double pu, degrees;              /* the voltage that its file stores; `pu` is 0 if there is none */
    bool is_reference;
} AcBus;

/* A pi section behind an ideal transformer at its `from` end. */
typedef struct {
    int from, to;
    double r, x, b;
    double tap, shift_degrees; /* the tap of a line is 1 */
    bool in_service;
    struct AcShunt {
        double g, b;
    } at_from, at_to; /* line reactors and magnetizing admittance, which are switched with the branch */
    int row;          /* in its file, from 1 */
} AcBranch;

typedef struct {
    int bus;
    bool on;
    double mw, max_mw;
    double setpoint_pu; /* 0 if it holds no voltage, and gives `mvar` instead */
    double mvar, min_mvar, max_mvar;
    double share; /* its weight when the units of its island share the balance */
} AcUnit;

typedef struct {
    LIST(AcBus) buses;
    LIST(AcBranch) branches;
    LIST(AcUnit) units;
} AcModel;

/* Returns a case's network at the load of its list of buses. Every unit is on at 0 MW, with its pmax as its
 * share. */
AcModel ac_model_of_case(Arena *arena, const Case *grid);

/* Whether a resource holds the voltage of its bus: it has a set-point or a Mvar limit, and room to move. */
bool ac_holds_voltage(const Resource *resource);

/* Whether any bus, branch or resource has one of the optional AC fields. */
bool ac_data_given(const Case *grid);

/* Clears those fields, which leaves what the markets use. */
void ac_data_clear(Case *grid);

/* These check the AC fields of one item. A message names the field as a case folder does. */
bool ac_check_bus(const Bus *bus, Error *error);
bool ac_check_branch(const Branch *branch, Error *error);
bool ac_check_resource(const Resource *resource, Error *error);
