/* The remark of a log entry, which the reports also show. */
#pragma once

#include "backend/handlers/call.h"

/* Returns the steps that an order to shed passed over and the reason for that, or NULL. */
const char *log_remark(const Call *call, const Entry *entry);
