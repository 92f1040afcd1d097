/* Decides whether a preview still says what it said when the operator read it.
 *
 * A fingerprint is the gist of a preview in one word: the backend's state, the main figures, and a hash of
 * each warning's topic. The client hands it back, so the backend keeps nothing between the two requests.
 *
 * A result has changed materially if
 *  - it has a warning on a topic that the earlier one had none on, or
 *  - the action sheds or restores another amount of load, or
 *  - unmet load, the shortfall of reserve or the overload, as the action leaves it or as it moves it, differs
 *    by more than a quarter, and by more than 0.5% of load, or
 *  - the added cost for an hour differs by more than half, and by more than 2% of the hour's whole bid cost.
 */
#pragma once

#include "backend/analysis/findings.h"

typedef struct {
    const char *state;
    double figures[KEY_FIGURE_COUNT];
    Words topics; /* as hashes */
} Fingerprint;

const char *fingerprint_write(Arena *arena, const char *state, const Findings *findings);
bool fingerprint_read(Arena *arena, const char *text, Fingerprint *fingerprint, Error *error);

/* Adds a FINDING_CHANGED for each material difference from the earlier preview. */
void materiality_compare(Findings *findings, const Fingerprint *earlier_one);
