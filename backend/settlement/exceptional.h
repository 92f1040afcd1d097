/* What the energy of an exceptional dispatch is paid (11.5.6). */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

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

typedef struct {
    double mwh;           /* below zero if it takes energy off */
    int64_t uplift_cents; /* what it is paid beyond the LMP */
} ExceptionalEnergy;

/* What an instruction moves in one interval: the part of the output that lies between its bound and where the
 * bid and the LMP would have put it. `bid` is the energy bid that counts, or NULL.
 *
 * Held at 150 MW for five minutes, with a bid of $150 and an LMP of $20, a unit adds 12.5 MWh for $1,625. */
ExceptionalEnergy exceptional_energy(const Case *grid, const Record *instruction, const Bid *bid,
                                     const Outcome *outcome, Instant length);
