/* Studies the security of both cases of a preview: overloads, contingencies, and the relays that would act.
 */
#pragma once

#include "backend/analysis/findings.h"
#include "backend/analysis/situation.h"
#include "backend/engine/preview.h"

/* Returns one case's grid in an interval. It holds until that case's topology is used for another interval.
 */
GridState preview_grid_state(Arena *arena, const PreviewCase *study, const Outcome *outcome);

/* Adds the findings. Call it after findings_of_balance, between preview_begin and preview_end. `present` has
 * the overloads of this moment, whose relays have already begun to count. */
void preview_security(Findings *findings, const Preview *preview, const RunPair *runs, LineOverloads present);
