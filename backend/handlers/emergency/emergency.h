/* What the handlers of an emergency share. */
#pragma once

#include "backend/analysis/remedies.h"
#include "backend/engine/disturbance_recovery.h"
#include "backend/engine/outlook.h"
#include "backend/handlers/call.h"

/* steps.c: by kind, in the last interval that RTD has published. */
const Remedy *call_remedies(const Call *call);

/* notices.c: adds the request's options and the text to a notice, and makes it the call's change. */
bool notice_send(Call *call, Record notice);

/* How many of a notice's recipients have acknowledged it. */
int notice_acks(const Call *call, const Record *notice, int *recipients);

/* log.c: the steps that an order to shed passed over, and why; or NULL. */
const char *log_remark(const Call *call, const Entry *entry);

/* drills.c: the drill that is being played. It is an error if none is. */
const Drill *call_drill(const Call *call);

/* Turns an order to shed that has been checked into a request for approval, where the case needs that. */
bool approval_intercept(Call *call);
