/* The tables that more than one pane shows. */
#pragma once

#include "views/view.h"

/* Every resource, for picking the one that a form is about. */
extern const ViewTable resources_table;

/* The columns and the row emphasis of the `candidates` query. */
extern const ViewColumn candidate_columns[];
Emphasis emphasise_candidates(Row row);

/* The lines of a station, which the Station and Diagram panes both list. */
extern const ViewColumn station_line_columns[];

/* Returns the dispatch that takes a candidate to its level. */
const char *candidate_command(Arena *arena, Row row);
