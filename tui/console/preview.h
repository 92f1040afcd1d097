/* Shows the preview of the pending action, and refreshes it in place while the user reads it.
 *
 * The backend decides whether a result has changed materially, from the fingerprint of the preview that the
 * user was asked about. The console only hands that back, with each refresh and with the action itself. */
#pragma once

#include "tui/console/console.h"

/* Returns the request for a preview of the pending action, and notes in which state it was asked for. */
Request preview_request(Console *console, Arena *arena);

/* Shows a preview with its question. What the user has typed and scrolled to in an earlier one is kept. */
void preview_show(Console *console, const Reply *reply);

/* Refreshes the preview on screen if the backend's state has moved on. Fails if the backend now refuses the
 * action. */
bool preview_keep_current(Console *console, Error *error);

/* Takes the user's confirmation, closes the dialog and adds the fingerprint to `action`. Returns false if the
 * word is wrong, or if the preview changed too recently to have been read. */
bool preview_confirm(Console *console, Request *action);

void preview_forget(Console *console);
