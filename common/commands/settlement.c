/* Statements, meter data and corrections. */
#include "common/commands/families.h"

#define DAY PARAMETER("day", "DAY", "The trading day; without this, today")
#define VERSION PARAMETER("version", "N", "Of the statement; without this, the latest", .kind = VALUE_COUNT)
#define PARTY PARAMETER("sc", "SC", "One scheduling coordinator, or ISO", NAMED(NAMES_PARTY))
#define METER PARAMETER("resource", "RESOURCE", "One resource, or an area's load", NAMED(NAMES_METER))
#define CHARGE PARAMETER("charge", "CHARGE", "One charge, by its code or its name", NAMED(NAMES_CHARGE))
#define START PARAMETER("at", "TIME", "One interval", .kind = VALUE_TIME)

const Command settlement_commands[] = {
    {"statement",
     COMMAND_QUERY,
     "Every charge and payment of a trading day (11)",
     {DAY, PARTY, METER, CHARGE, RANGE, VERSION},
     .rule = "11.29"},
    {"settlement",
     COMMAND_QUERY,
     "Sums by day, coordinator, charge, interval or resource: the first that is not given",
     {PARAMETER("day", "DAY", "The trading day"), PARTY, CHARGE, START, METER, VERSION}},
    {"explain charge",
     COMMAND_QUERY,
     "Lines of a statement, with their formulas",
     {DAY, PARTY, METER, CHARGE, START, VERSION}},
    {"invoice",
     COMMAND_QUERY,
     "The sum of each coordinator's statements (11.29)",
     {PARTY, PARAMETER("first", "DAY", "The first day; without this, the earliest"),
      PARAMETER("last", "DAY", "The last day; without this, the last that has ended")},
     .rule = "11.29"},
    {"meters", COMMAND_QUERY, "Meter readings; with no range, the last", {DAY, PARTY, METER, RANGE, VERSION}},
    {"meter submit",
     COMMAND_ACTION,
     "Submit or correct meter data",
     {SENT_FILE("A table as in gridcon-meters(5)"), REMARK},
     .rule = "11.29",
     FOR_DISPATCHERS},
    {"price correct",
     COMMAND_ACTION,
     "Correct a published price (35)",
     {MARKET, OPERAND("node", "NODE|all", "The node, or all for the price of energy", NAMED(NAMES_NODE)),
      OPERAND("price", "PRICE", "The right price", .kind = VALUE_NUMBER),
      PARAMETER("from", "TIME", "The first interval", .kind = VALUE_TIME, .required = true),
      UNTIL("Intervals before this; without it, only the first"), REASON},
     .rule = "35"},
    {"corrections", COMMAND_QUERY, "Corrected prices and meter data, with the version that each made", {0}},
    {"differences",
     COMMAND_QUERY,
     "What a version of a statement changed",
     {DAY, VERSION,
      PARAMETER("since", "N", "The version to set it against; without this, the one before",
                .kind = VALUE_COUNT),
      PARTY, METER, CHARGE, RANGE}},
    {.more = simulation_commands},
};
