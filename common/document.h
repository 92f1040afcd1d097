/* A report as one table, which a client writes as CSV and as a page of HTML with charts. */
#pragma once

#include "common/request.h"
#include "common/text.h"
#include "common/wire.h"

/* A section's points are drawn as a chart, with a line for each name. Its facts are shown as a table. */
typedef enum { ITEM_TITLE, ITEM_FACT, ITEM_POINT } ItemKind;

/* Whatever is NEVER, NAN or NULL is left empty. Sections stand in the order of their first items. */
typedef struct {
    const char *section;
    ItemKind kind;
    Instant time;
    const char *name;
    double value;
    const char *unit, *text;
} Item;

void document_start(Table *table, const char *title);
void document_add(Table *table, Item item);

/* Writes the report as one HTML page that needs no other file and runs no script. All text is escaped. */
void document_render_html(const Table *table, Buffer *out);

/* If the command names an output, writes the reply there and replaces it with the list of the files written.
 * Only a client calls this. */
bool document_deliver(const Request *request, Reply *reply, Error *error);
