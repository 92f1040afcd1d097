#include "common/commands.h"

#include "common/text.h"

#define ONE_OF(set) .kind = VALUE_CHOICE, .choices = (set)
#define NAMED(what) .kind = VALUE_NAME, .names = (what)

#define MARKET OPERAND("market", "dam|fmm|rtd", "The market", ONE_OF(markets))
#define RESOURCE(what) OPERAND("resource", "RESOURCE", "The resource", NAMED(what))
#define ID(what) OPERAND("id", "ID", "Its number", NAMED(what))
#define MW(help) OPERAND("mw", "MW", help, .kind = VALUE_NUMBER)
#define REASON PARAMETER("reason", "TEXT", "Why, for the record", .required = true)
#define REMARK PARAMETER("reason", "TEXT", "Why, for the record")
#define ONLY(help) PARAMETER("resource", "RESOURCE", help, NAMED(NAMES_RESOURCE))
#define FROM PARAMETER("from", "TIME", "When it starts: 18:30, now or +30m", "now", .kind = VALUE_TIME)
#define TO                                                                                                   \
    PARAMETER("to", "TIME", "When it ends: 21:00, or +2h from its start", "+2h", .kind = VALUE_TIME,         \
              .required = true)
#define RANGE                                                                                                \
    PARAMETER("from", "TIME", "The first interval", .kind = VALUE_TIME),                                     \
        PARAMETER("to", "TIME", "Intervals before this", .kind = VALUE_TIME)
#define ADVISORY FLAG("advisory", "Add the latest run's advisory intervals")
#define OPEN FLAG("open", "Only those in force or still to come")
#define BOUND(word, help) PARAMETER(word, "MW", help, .kind = VALUE_NUMBER, .alternative = true)
#define DEFICIENCY                                                                                           \
    PARAMETER("deficiency", "AREA=MW",                                                                       \
              "Shortfalls, such as NORTH=300 SOUTH=100; with none, shares follow load", .kind = VALUE_SHARE, \
              .names = NAMES_AREA)

static const Choice price_sources[] = {{"market", "this backend's own runs"}, {0}};

const Command commands[] = {
    {"status",
     COMMAND_QUERY,
     "The clock, the emergency level, load, reserve and the price of energy",
     {PARAMETER("after", "REVISION", "Wait up to a second for a revision other than this",
                .kind = VALUE_COUNT)}},
    {"prices",
     COMMAND_QUERY,
     "LMPs and their parts, by interval and node",
     {MARKET, PARAMETER("node", "NODE", "One LAP or bus", NAMED(NAMES_NODE)), RANGE, ADVISORY,
      PARAMETER("source", "market", "Whose prices", ONE_OF(price_sources))}},
    {"board", COMMAND_QUERY, "The current day-ahead, FMM and RTD price of every node, with its trend", {0}},
    {"chart",
     COMMAND_QUERY,
     "One node's FMM and RTD prices: the last three hours and the path ahead",
     {OPERAND("node", "NODE", "A LAP or bus", NAMED(NAMES_NODE))}},
    {"dispatch",
     COMMAND_QUERY,
     "Schedules and dispatch targets, by interval and resource",
     {MARKET, PARAMETER("resource", "RESOURCE", "One resource", NAMED(NAMES_RESOURCE)), RANGE, ADVISORY}},
    {"constraints",
     COMMAND_QUERY,
     "Binding and relaxed flow limits, with shadow prices",
     {MARKET, RANGE, ADVISORY}},
    {"balance",
     COMMAND_QUERY,
     "Demand, supply, shortage and reserve, by interval",
     {MARKET, RANGE, ADVISORY}},
    {"demand", COMMAND_QUERY, "The demand that cleared, by interval and area", {MARKET, RANGE, ADVISORY}},
    {"awards",
     COMMAND_QUERY,
     "Ancillary service, flexible ramp and RUC awards, with their prices",
     {MARKET, PARAMETER("resource", "RESOURCE", "One resource", NAMED(NAMES_RESOURCE)), RANGE, ADVISORY}},
    {"reserves",
     COMMAND_QUERY,
     "Each service's requirement, awards and price, by region",
     {MARKET, RANGE, ADVISORY}},
    {"mitigations",
     COMMAND_QUERY,
     "Bids that were mitigated for local market power",
     {MARKET, RANGE, ADVISORY}},
    {"resources", COMMAND_QUERY, "Every resource with its limits and current dispatch", {0}},

    {"runs",
     COMMAND_QUERY,
     "How each market run went: the last of each, or all in a range",
     {PARAMETER("from", "TIME", "Those published from this time", .kind = VALUE_TIME),
      PARAMETER("to", "TIME", "Those published before this", .kind = VALUE_TIME)}},
    {"hours", COMMAND_QUERY, "Day-ahead prices beside FMM's and RTD's, hour by hour", {0}},
    {"commitments", COMMAND_QUERY, "The starts and stops that are planned", {0}},
    {"merit",
     COMMAND_QUERY,
     "The energy that can be had in five minutes, in merit order (34.5.3)",
     {FLAG("down", "The energy that can be taken off")}},
    {"rtd contingency",
     COMMAND_ACTION,
     "Dispatch for ten minutes with contingency-only reserve (34.5.2.1)",
     {ONLY("Activate only this resource's reserve; without this, all"), REMARK}},
    {"rtd disturbance",
     COMMAND_ACTION,
     "Dispatch reserve, then other energy, in merit order (34.5.2.2)",
     {MW("Energy to add within ten minutes: 300 or more"),
      ONLY("Activate only this resource's reserve; without this, all"), REMARK}},
    {"rtd manual",
     COMMAND_ACTION,
     "Dispatch in merit order for five minutes, ignoring the network (34.5.3)",
     {MW("Energy to add; negative takes it off"), ONLY("Take it all from this resource"), REMARK}},
    {"dam delay",
     COMMAND_ACTION,
     "Put off the next day-ahead results (31.6.1)",
     {OPERAND("time", "TIME", "When they will be published", .kind = VALUE_TIME),
      PARAMETER("ground", "GROUND", "The criterion in 31.6.1", ONE_OF(waiver_grounds), .required = true),
      REASON}},
    {"dam abort",
     COMMAND_ACTION,
     "Abort the next day-ahead market (31.6.3)",
     {REASON},
     .confirm_word = "abort"},
    {"dam cancel", COMMAND_ACTION, "Withdraw a day-ahead waiver or abort", {ID(NAMES_DAY_AHEAD_ORDER)}},
    {"orders", COMMAND_QUERY, "Waivers, aborts, the operator's dispatch runs, and trips", {OPEN}},

    {"notices", COMMAND_QUERY, "Emergency and AWE notices", {OPEN}},
    {"notice issue",
     COMMAND_ACTION,
     "Issue a notice",
     {OPERAND("level", "LEVEL", "The notice's level", ONE_OF(levels)), REASON, FROM,
      PARAMETER("to", "TIME", "When it ends; without this it stands until ended", .kind = VALUE_TIME),
      PARAMETER("region", "AREA", "One area; without this, all", NAMED(NAMES_AREA))}},
    {"notice end", COMMAND_ACTION, "End a notice", {ID(NAMES_NOTICE)}},

    {"curtailment", COMMAND_QUERY, "Load and load shed, by area", {0}},
    {"curtail plan",
     COMMAND_QUERY,
     "Show how load shed would be shared (7.7.11.4.2)",
     {MW("Load to shed, on top of any that is out"), DEFICIENCY}},
    {"curtail order",
     COMMAND_ACTION,
     "Order firm load shed (7.7.11.4.2)",
     {MW("Load to shed, on top of any that is out"), DEFICIENCY, REMARK},
     .confirm_word = "shed"},
    {"curtail restore",
     COMMAND_ACTION,
     "Restore load that was shed",
     {OPERAND("mw", "MW|all", "Load to bring back, or all", "all")}},

    {"removals", COMMAND_QUERY, "Removed bids", {OPEN}},
    {"bid remove",
     COMMAND_ACTION,
     "Remove a bid (7.7.15.2)",
     {RESOURCE(NAMES_RESOURCE),
      PARAMETER("market", "dam|rtm", "The market it was made for", "rtm", ONE_OF(bid_markets),
                .required = true),
      PARAMETER("product", "PRODUCT", "The whole bid for this product goes", "energy", ONE_OF(products),
                .required = true),
      PARAMETER("ground", "GROUND", "The ground in 7.7.15.2.1", ONE_OF(grounds), .required = true), REASON,
      FROM, TO}},
    {"bid restore", COMMAND_ACTION, "End a bid's removal", {ID(NAMES_REMOVAL)}},

    {"instructions", COMMAND_QUERY, "RMR and exceptional dispatch instructions", {OPEN}},
    {"ed issue",
     COMMAND_ACTION,
     "Issue an exceptional dispatch (34.11)",
     {RESOURCE(NAMES_RESOURCE), BOUND("min", "At least this output; give one of min, max and fixed"),
      BOUND("max", "At most this output; give one of min, max and fixed"),
      BOUND("fixed", "Exactly this output; give one of min, max and fixed"),
      PARAMETER("type", "TYPE", "The circumstance that allows it", "system-emergency",
                ONE_OF(exceptional_types), .required = true),
      REASON, FROM, TO}},
    {"ed end", COMMAND_ACTION, "End an exceptional dispatch", {ID(NAMES_ED)}},
    {"rmr dispatch",
     COMMAND_ACTION,
     "Dispatch an RMR unit (41.5.1)",
     {RESOURCE(NAMES_RMR), MW("The least that it must deliver"), REASON, FROM, TO}},
    {"rmr end", COMMAND_ACTION, "End an RMR dispatch", {ID(NAMES_RMR_DISPATCH)}},

    {"adjustments", COMMAND_QUERY, "The operator's adjustments to the load forecast", {OPEN}},
    {"forecast adjust",
     COMMAND_ACTION,
     "Adjust the load forecast that the markets clear against (34.7)",
     {MW("Added to the forecast; negative lowers it"),
      PARAMETER("area", "AREA", "One area; without this, all by load", NAMED(NAMES_AREA)), REASON, FROM, TO,
      PARAMETER("market", "dam|rtm", "With dam, the target of RUC (31.5.3.1); without this, rtm",
                ONE_OF(bid_markets))}},
    {"forecast end", COMMAND_ACTION, "End a forecast adjustment", {ID(NAMES_ADJUSTMENT)}},

    {"sim step",
     COMMAND_CLOCK,
     "Advance by five-minute intervals, then pause",
     {PARAMETER("intervals", "N", "How many; 1 without this", "1", .kind = VALUE_COUNT, .positional = true)}},
    {"sim until",
     COMMAND_CLOCK,
     "Advance to a time, then pause",
     {OPERAND("time", "TIME", "Where to stop: 18:30 or +1h", .kind = VALUE_TIME)}},
    {"sim pause", COMMAND_CLOCK, "Stop the clock", {0}},
    {"sim resume", COMMAND_CLOCK, "Let the clock run", {0}},
    {"sim speed",
     COMMAND_CLOCK,
     "Set how fast the clock runs",
     {OPERAND("speed", "N", "Simulated seconds to the second", .kind = VALUE_NUMBER)}},

    {"sim trip",
     COMMAND_EVENT,
     "Force a resource or a branch out of service",
     {OPERAND("name", "RESOURCE|BRANCH", "What trips", NAMED(NAMES_EQUIPMENT)),
      PARAMETER("to", "TIME", "When it is back; without this, when it is returned", .kind = VALUE_TIME)}},
    {"sim return",
     COMMAND_EVENT,
     "Return a tripped resource or branch to service",
     {OPERAND("name", "RESOURCE|BRANCH", "What returns", NAMED(NAMES_OUTAGE))}},

    {"log", COMMAND_QUERY, "The journal: every accepted command", {0}},
    {"names",
     COMMAND_QUERY,
     "The names that commands accept",
     {OPERAND("kind", "KIND", "What to list", ONE_OF(names_kinds))}},
    {0},
};

static const Parameter *const query_parameters[] = {
    PARAMETER("filter", "WORDS", "Only rows whose text has each word"),
    PARAMETER("sort", "[-]COLUMN", "Sort by a column; with -, highest first"),
    PARAMETER("limit", "N", "At most this many rows", .kind = VALUE_COUNT),
    PARAMETER("offset", "N", "Skip this many rows", .kind = VALUE_COUNT),
    NULL,
};

static const Parameter *const change_parameters[] = {FLAG("preview", "Show the effect and change nothing"),
                                                     NULL};

const Parameter *const *command_shared_parameters(const Command *command)
{
    static const Parameter *const none[] = {NULL};
    if (command->kind == COMMAND_PROGRAM)
        return none;
    return command->kind == COMMAND_QUERY ? query_parameters : change_parameters;
}

static const Parameter *find_parameter(const Parameter *const *parameters, const char *name)
{
    while (*parameters && !text_same((*parameters)->name, name))
        parameters++;
    return *parameters;
}

const Parameter *command_parameter(const Command *command, const char *name)
{
    const Parameter *own = find_parameter(command->parameters, name);
    return own ? own : find_parameter(command_shared_parameters(command), name);
}
