/* Helpers with which a pane fills in a form from the selected row. */
#pragma once

#include "views/view.h"

/* Returns whether the field is this parameter of this command. */
bool prefill_is(const Prefill *field, const char *command, const char *parameter);

/* Returns the selected row's text in a column, or NULL. */
const char *prefill_text(const Prefill *field, const char *column);

/* Returns the selected row's number in a column as a user would type it, or NULL. */
const char *prefill_number(const Prefill *field, const char *column);

/* Returns the query that explains a row, or NULL if there is none. */
const char *view_explanation(Arena *arena, Row row);
