/* What serves the load now: the output and the room of each type of resource, and the interchange. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/market/unit_overrides.h"

typedef struct {
    int count, running;  /* resources */
    double output_mw;    /* negative while they charge, pump or export */
    double available_mw; /* after outages, derates and the weather */
    double out_mw;       /* lost to outages and derates */
    double reserve_mw;   /* operating reserve that they hold */
    double stored_mwh;   /* NAN for a type that stores nothing */
} TypeSupply;

/* Returns one for each ResourceType. `output_mw` and `overrides` are by resource. */
TypeSupply *supply_by_type(Arena *arena, const Case *grid, const Outcome *current, const double *output_mw,
                           const UnitOverrides *overrides);

/* Returns imports less exports. */
double supply_net_import_mw(const Case *grid, const double *output_mw);
