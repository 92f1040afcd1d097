/* Helpers with which a pane fills in a form from the selected row. */
#pragma once

#include "common/commands.h"
#include "views/view.h"

/* Returns whether the field is this parameter of this command. */
bool prefill_is(const Prefill *field, const char *command, const char *parameter);

/* Returns the selected row's text in a column, or NULL. */
const char *prefill_text(const Prefill *field, const char *column);

/* Returns the selected row's number in a column as a user would type it, or NULL. */
const char *prefill_number(const Prefill *field, const char *column);

/* Returns the name that the selected row gives for a required resource, line, area, node, coordinator or
 * instruction, or NULL. An optional name is left to each pane, because filling one in narrows the action. */
const char *prefill_name(const Prefill *field, const Parameter *parameter);
