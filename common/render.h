/* Writes a table as aligned text, CSV or JSON. */
#pragma once

#include "common/table.h"
#include "common/text.h"

void render_text(const Table *table, Buffer *out);

/* Writes the first row, with one line for each cell that is not empty. */
void render_fields(const Table *table, Buffer *out);

/* Returns the first row as one line for a preview, less the columns that repeat the command or are unset. */
const char *render_brief(Arena *arena, const Table *table);

/* Writes the table as CSV. Text that a spreadsheet would run as a formula is led by an apostrophe. */
void render_csv(const Table *table, Buffer *out);

/* Writes the table as a JSON array of flat objects, one to a line. */
void render_json(const Table *table, Buffer *out);

/* Write the rows from `first` to before `end` as CSV or JSON. Consecutive parts add up to the whole table. */
void render_csv_part(const Table *table, int first, int end, Buffer *out);
void render_json_part(const Table *table, int first, int end, Buffer *out);

/* Returns a cell as people read it, with grouped digits, or in local time to the minute. */
const char *render_cell(Arena *arena, Cell cell, ColumnType type);

/* Writes one CSV field, quoted only if it must be. */
void render_csv_field(const char *text, Buffer *out);

/* Writes a JSON string, with its quotes. */
void render_json_string(const char *text, Buffer *out);

bool column_is_numeric(ColumnType type);
