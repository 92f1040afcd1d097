/* Holds an order to shed load for the approval of a second operator. */
#pragma once

#include "backend/handlers/call.h"

/* Turns an order to shed that has been checked into a request for approval, where the case needs that. */
bool approval_intercept(Call *call);
