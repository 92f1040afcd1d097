/* How much of each RMR contract has been used. */
#pragma once

#include "backend/handlers/call.h"

typedef struct {
    Contract contract; /* with the use so far added in */
    double market_mwh; /* under the market option, which counts towards no limit */
} ContractUse;

bool contracts_use(const Call *call, int resource, ContractUse *use);

/* Adds a note if a new dispatch would pass a limit of its contract. */
bool contracts_note_use(const Call *call, const Record *dispatch);
