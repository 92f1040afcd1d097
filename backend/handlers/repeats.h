/* Handles a request that is sent a second time, and warns when two users act on the same subject. */
#pragma once

#include "backend/handlers/call.h"

/* If the request's key has been used before, gives the stored reply and sets `repeated`. Fails if the key was
 * used for another command. */
bool repeats_answer(const Call *call, bool *repeated);

/* Returns the receipt to store with the call's journal entry, or NULL if the request has no key. */
const Receipt *repeats_receipt(const Call *call);

/* Mentions the last action on the same subject. A refused call gets it in its error. An accepted call gets it
 * in a note, if the action was another user's. */
void repeats_tell_of_others(const Call *call, bool accepted);
