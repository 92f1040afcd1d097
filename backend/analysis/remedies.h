/* Finds the steps that remain before firm load is shed, in the order in which they are taken (7.6.1). */
#pragma once

#include "backend/analysis/solved_interval.h"
#include "backend/operations/desk.h"

typedef enum {
    REMEDY_BIDS,
    REMEDY_UNCOMMITTED,
    REMEDY_RMR,
    REMEDY_CONTINGENCY_RESERVE,
    REMEDY_RDRR,
    REMEDY_CURTAILABLE,
    REMEDY_EXPORTS,
    REMEDY_ASSISTANCE,
    REMEDY_APPEAL,
    REMEDY_COUNT
} RemedyKind;

/* Each meaning is the step's name in a sentence. */
extern const Choice remedy_kinds[];

typedef struct {
    double mw;                  /* that it could add within the hour */
    int count;                  /* of the resources that have some */
    int best;                   /* the one with the most, or -1 */
    double best_mw, best_to_mw; /* what that adds, and its output then */
} Remedy;

/* Returns the remedies of the solved interval, indexed by RemedyKind. No MW is counted twice, and none that
 * is held as ordinary reserve. */
Remedy *remedies_left(const SolvedInterval *solved, const Desk *desk);
