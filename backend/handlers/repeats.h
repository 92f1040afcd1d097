/* Requests that come again, and actions that cross another desk's. */
#pragma once

#include "backend/handlers/call.h"

/* If the request's key has been seen, gives the reply of that time and sets `repeated`. Fails if that was
 * another command. */
bool repeats_answer(const Call *call, bool *repeated);

/* What to store with the call's entry; NULL if it has no key. */
const Receipt *repeats_receipt(const Call *call);

/* Tells of the last action on the same subject: in the error of a call that was refused, or else in a note if
 * it was another user's. */
void repeats_tell_of_others(const Call *call, bool accepted);
