/* Answers queries for prices from the reports that have been read from OASIS. */
#pragma once

#include "backend/handlers/call.h"
#include "backend/store/oasis_table.h"

/* OASIS reports give five decimals. */
enum { OASIS_DECIMALS = 5 };

/* oasis.c */
Handler oasis_prices;

/* oasis_board.c. Adds to the board the nodes that are followed, or else those that have a price at this time.
 */
bool oasis_add_to_board(const Call *call);

/* Fills the chart of a node of OASIS. It stays empty if the node has no price near this time. */
bool oasis_add_to_chart(const Call *call, const char *node);

/* following.c: what a backend with no case answers. */
Handler *following_handler(const Command *command);
