/* Checks the actions of a batch in order, each against the desk as the earlier ones leave it. */
#pragma once

#include "backend/formats/batch_file.h"
#include "backend/handlers/call.h"

/* Makes each line a member of the call, and lays out the reply. Fails at the first line that is refused. */
bool batch_check(Call *call, const Batch *batch);

/* Returns the id of a record or a deal that the change opens, counting from place 0, or 0 after the last. */
int batch_new_id(const Change *change, int place);
