/* The table of instructions, and how far each has been carried out. */
#pragma once

#include "backend/handlers/records.h"
#include "backend/operations/conformance.h"

extern const RecordTable instruction_table;

/* Finds how far an open instruction has been read back and followed. */
bool call_progress(const Call *call, const Record *instruction, Progress *progress);

/* Reads an instruction's number. Fails if that is the number of the other kind of instruction. */
bool instruction_id_from_request(const Call *call, RecordKind kind, int *id);
