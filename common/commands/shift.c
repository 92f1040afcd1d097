/* Alarms, the log, and the reports of a shift. */
#include "common/commands/families.h"

#define SUBJECT                                                                                              \
    PARAMETER("subject", "NAME", "The line, resource or area of one; without this, all of the kind")

const Command shift_commands[] = {

    {"alarms", COMMAND_QUERY, "What needs attention now, the gravest first", {0}},
    {"alarm ack",
     COMMAND_ACTION,
     "Acknowledge alarms",
     {OPERAND("kind", "KIND|all", "Their kind, or all", "all", NAMED(NAMES_ALARM)), SUBJECT},
     .at_once = true,
     FOR_DISPATCHERS},
    {"alarm shelve",
     COMMAND_ACTION,
     "Put alarms out of sight for a time",
     {OPERAND("kind", "KIND", "Their kind", NAMED(NAMES_ALARM)), SUBJECT,
      PARAMETER("to", "TIME", "When they are back, within eight hours; now brings them back", "+30m",
                .kind = VALUE_TIME, .required = true),
      REMARK},
     FOR_DISPATCHERS},
    {"timers", COMMAND_QUERY, "Recovery after each disturbance, and the next rotations", {0}},
    {"note",
     COMMAND_ACTION,
     "Write a note in the log",
     {OPERAND("text", "TEXT", "The note")},
     .at_once = true,
     FOR_DISPATCHERS},
    {"log",
     COMMAND_QUERY,
     "The journal: every accepted command",
     {FLAG("telemetry", "With the entries of telemetry too"),
      FLAG("people", "Only the actions of people, on the present branch"),
      FLAG("actions", "Leave out the clock's commands")}},
    {"handover",
     COMMAND_QUERY,
     "What the next shift needs to know",
     {PARAMETER("from", "TIME", "When this shift began; without this, twelve hours ago",
                .kind = VALUE_TIME)}},
    {"incident write", COMMAND_QUERY, "Write the incident report, as HTML and as CSV", {DOCUMENT, RANGE}},
    {"incident", COMMAND_QUERY, "The incident report, as one table", {RANGE}},
    {"names",
     COMMAND_QUERY,
     "The names that commands accept",
     {OPERAND("kind", "KIND", "What to list", ONE_OF(names_kinds))}},
    {.more = bid_commands},
};
