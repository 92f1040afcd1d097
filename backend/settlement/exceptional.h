/* What the energy of an exceptional dispatch is paid (11.5.6). */
#pragma once

#include "common/vocabulary.h"

/* In $/MWh. The last three are NAN where there is none. */
typedef struct {
    double lmp, bid, deb, negotiated;
    ExceptionalType type;
    bool mitigated;
} ExceptionalTerms;

/* For energy that it adds: the higher of the LMP and the bid; in a test or when mitigated, of the LMP and the
 * default energy bid. */
double exceptional_increment_price(ExceptionalTerms terms);

/* For energy that it takes off: the lower of the LMP and the bid. */
double exceptional_decrement_price(ExceptionalTerms terms);

bool exceptional_is_test(ExceptionalType type);
