/* Sends a notice and counts its acknowledgements, for the handlers of other commands. */
#pragma once

#include "backend/handlers/call.h"

/* Adds the request's options and the text to a notice, and makes it the call's change. */
bool notice_send(Call *call, Record notice);

/* Returns how many of a notice's recipients have acknowledged it, and sets how many there are. */
int notice_acks(const Call *call, const Record *notice, int *recipients);
