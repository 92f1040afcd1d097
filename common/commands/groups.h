/* What the files of the command table share. Each file is one group: an array of commands whose last entry
 * points to the next group's array, in the order of groups.c. The macros are parameters that many commands
 * take. */
#pragma once

#include "common/access.h"

extern const Command emergency_commands[], dispatch_commands[], network_commands[], bid_commands[],
    market_commands[], deal_commands[], settlement_commands[], shift_commands[], simulation_commands[],
    drill_commands[], feed_commands[], user_commands[];

#define FOR_DISPATCHERS .roles = SHIFT_ROLES
#define FOR_INSTRUCTORS .roles = ROLE(INSTRUCTOR)
#define ONE_OF(set) .kind = VALUE_CHOICE, .choices = (set)
#define NAMED(what) .kind = VALUE_NAME, .names = (what)
#define MARKET OPERAND("market", "dam|fmm|rtd", "The market", ONE_OF(markets))
#define RESOURCE(what) OPERAND("resource", "RESOURCE", "The resource", NAMED(what))
#define ID(what) OPERAND("id", "ID", "The record's number, as its list shows it", NAMED(what))
#define NUMBER OPERAND("id", "ID", "The record's number, as its list shows it", .kind = VALUE_COUNT)
#define MW(help) OPERAND("mw", "MW", help, .kind = VALUE_NUMBER)
#define REASON PARAMETER("reason", "TEXT", "The reason, which is kept in the log", .required = true)
#define REMARK PARAMETER("reason", "TEXT", "The reason, which is kept in the log")
#define ONLY(help) PARAMETER("resource", "RESOURCE", help, NAMED(NAMES_RESOURCE))
#define FROM PARAMETER("from", "TIME", "When it starts: 18:30, now or +30m", "now", .kind = VALUE_TIME)
#define TO                                                                                                   \
    PARAMETER("to", "TIME", "When it ends: 21:00, or +2h from its start", "+2h", .kind = VALUE_TIME,         \
              .required = true)
#define RANGE                                                                                                \
    PARAMETER("from", "TIME", "The first interval", .kind = VALUE_TIME),                                     \
        PARAMETER("to", "TIME", "The end of the range, which is not included", .kind = VALUE_TIME)
#define DOCUMENT                                                                                             \
    OPERAND("output", "FILE", "Where to write: FILE.html and FILE.csv", .kind = VALUE_PATH),                 \
        FLAG("replace", "Write over files that are there")
#define SENT_FILE(help)                                                                                      \
    OPERAND("file", "FILE", help, .kind = VALUE_PATH),                                                       \
        PARAMETER("content", "TEXT", "The text itself, in place of reading FILE", .kind = VALUE_CONTENT,     \
                  .unlogged = true)
#define OPEN FLAG("open", "Only those in force or still to come")
#define AT PARAMETER("at", "TIME", "A time in the interval; without this, now", .kind = VALUE_TIME)
#define FIGURE(word, placeholder, help) PARAMETER(word, placeholder, help, .kind = VALUE_NUMBER)
#define UNTIL(help) PARAMETER("to", "TIME", help, .kind = VALUE_TIME)
#define LINE OPERAND("line", "LINE", "A branch or a path", NAMED(NAMES_LINE))
#define AFTER                                                                                                \
    PARAMETER("after", "CONTINGENCY", "Use the limit that applies after this contingency",                   \
              NAMED(NAMES_CONTINGENCY))
