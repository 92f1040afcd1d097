/* The table of orders to the markets, and the reading of one from a request. */
#pragma once

#include "backend/handlers/records.h"

extern const RecordTable order_table;

/* Works as record_from_request, but an order that gives no reason gets an empty one. */
bool order_from_request(const Call *call, RecordKind kind, Record *order);

/* Returns what a record is about, such as its resource, line, area, market or day. */
const char *order_subject(const Call *call, const Record *record);
