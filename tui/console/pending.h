/* Sends commands to the backend without blocking, and shows their replies. */
#pragma once

#include "tui/console/console.h"

/* Sends a query or an action. An action is previewed first, unless `confirmed` is set. */
void pending_send(Console *console, const Request *request, bool confirmed);

/* Sends the action whose preview is on screen, if the user has typed any word that it asks for. */
void pending_confirm(Console *console);

/* Abandons a query or a preview. An action that has been sent cannot be recalled, so its reply is still
 * awaited. */
void pending_cancel(Console *console);

/* Shows any reply that has arrived, and keeps a preview on screen up to date. */
void pending_collect(Console *console);
void pending_close(Console *console);
bool pending_waiting(const Console *console);

/* Returns the seconds for which keys should stay unread, so that keys typed ahead of a quick reply are not
 * lost. Keys typed ahead of a preview are dropped instead, because they must not confirm it unseen. */
double pending_hold_keys(const Console *console);
