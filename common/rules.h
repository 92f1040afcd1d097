/* The tariff's rules that gridcon applies, each in a few lines, for `rule` and for the help of forms. */
#pragma once

#include "common/table.h"

typedef struct {
    const char *section; /* "34.11", or "zonal 31.1" */
    const char *title, *text;
} Rule;

/* The array ends in a rule whose section is NULL. */
extern const Rule rules[];

/* Returns the rule of a section, or else of the nearest section that holds it, or else NULL. */
const Rule *rules_find(const char *section);

/* Fills the table of `rule show`: a section's rule and those under it, or with no section every title.
 * `number` is the operand that follows the word "zonal", or NULL. */
bool rules_answer(const char *section, const char *number, Table *table, Error *error);
