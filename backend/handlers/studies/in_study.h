/* How a command differs when it is given in a study. Each function is for a call to a study's engine. */
#pragma once

#include "backend/handlers/call.h"
#include "backend/handlers/studies/studies.h"

/* Fails if the command has no place in a study. */
bool in_study_check(const Call *call);

/* Adds what the call has just committed to the study's steps. */
void in_study_record(const Call *call);

/* Returns a sentence on the real desk, which the user cannot see from the study. */
const char *in_study_reminder(const Call *call);
