/* Checks the actions of a batch in order, each against the desk as the earlier ones leave it. */
#pragma once

#include "backend/formats/batch_file.h"
#include "backend/handlers/call.h"

/* Makes each line a member of the call, and lays out the reply. Fails at the first line that is refused. */
bool batch_check(Call *call, const Batch *batch);
