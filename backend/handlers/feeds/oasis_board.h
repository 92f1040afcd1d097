/* Adds the nodes of OASIS to the price board and the chart. */
#pragma once

#include "backend/handlers/call.h"

/* Adds to the board the nodes that are followed, or else those that have a price at this time. */
bool oasis_add_to_board(const Call *call);

/* Fills the chart of a node of OASIS. It stays empty if the node has no price near this time. */
bool oasis_add_to_chart(const Call *call, const char *node);
