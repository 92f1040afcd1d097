/* What the energy of an exceptional dispatch is paid (11.5.6). */
#pragma once

#include "common/vocabulary.h"

/* The prices that apply to an exceptional dispatch, in $/MWh. All but the LMP are NAN where there is none. */
typedef struct {
    double lmp, bid, deb, negotiated;
    ExceptionalType type;
    bool mitigated;
} ExceptionalTerms;

/* Returns the price of incremental energy: the higher of the LMP and the bid. In a test, or when mitigated,
 * it is the higher of the LMP and the default energy bid. */
double exceptional_increment_price(ExceptionalTerms terms);

/* Returns the price of decremental energy: the lower of the LMP and the bid. */
double exceptional_decrement_price(ExceptionalTerms terms);

bool exceptional_is_test(ExceptionalType type);
