/* The numeric columns of costs.csv and contracts.csv, for reading and for printing. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name;
    size_t offset;  /* in a Costs or a Contract */
    double missing; /* what an empty cell means */
} NumberColumn;

/* Each list ends in a NULL name. */
extern const NumberColumn cost_columns[], contract_columns[];
