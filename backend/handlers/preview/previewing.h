/* Turns a command that a handler has accepted into a preview, and holds a confirmation to its preview.
 *
 * previewing.c has the engine make both cases. effects.c lays out their table, and summary.c the sentences
 * that a preview opens with. confirmation.c checks --seen and --expect. */
#pragma once

#include "backend/analysis/findings.h"
#include "backend/handlers/call.h"

/* Adds to the reply what the call's change would do. It releases the lock while it solves. */
bool previewing_show(Call *call);

/* effects.c: fills in the reply's table of effects, and returns the MW of overload that the change adds. */
typedef struct {
    Totals before, after;
    const Parties *parties;
    const int64_t *before_cents, *after_cents; /* what each party pays */
} Sums;

double effects_tabulate(Call *call, const Preview *preview, const RunPair *runs, const Sums *sums);

/* Makes the table of effects the call's own table, as --effects asks. */
void effects_make_the_table(Call *call);

/* summary.c: adds the action and the handler's notes to the findings. */
void summary_add_call(Findings *findings, const Call *call);

/* Lays out the findings as the reply's summary. */
void summary_tabulate(Table *summary, const Findings *findings);

/* confirmation.c: identifies the last journal entry that changed the desk, and the runs that are published.
 */
const char *confirmation_state(Engine *engine, Arena *arena);

/* Returns the state that a preview hands out for --seen. */
const char *confirmation_state_to_see(const Call *call);

/* Fails, and marks the reply as stale, if the state is not the one that --seen names. */
bool confirmation_check_seen(const Call *call);

/* Fails if the result differs materially from the preview that --expect names. If the state has moved on, it
 * previews the action again, and releases the lock meanwhile. `stale` is set if a new preview is called for.
 */
bool confirmation_check_expected(Engine *engine, const Request *request, const Identity *identity,
                                 bool *stale, Error *error);
