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

#define AT PARAMETER("at", "TIME", "A time in the interval; without this, now", .kind = VALUE_TIME)
#define IN_MARKET PARAMETER("market", "dam|fmm|rtd", "The market; without this, rtd", ONE_OF(markets))
#define FIGURE(word, placeholder, help) PARAMETER(word, placeholder, help, .kind = VALUE_NUMBER)
#define UNTIL(help) PARAMETER("to", "TIME", help, .kind = VALUE_TIME)
#define LINE OPERAND("line", "LINE", "A branch or a path", NAMED(NAMES_LINE))
#define AFTER PARAMETER("after", "CONTINGENCY", "Its limit after this contingency", NAMED(NAMES_CONTINGENCY))
#define LIMIT_GROUND                                                                                         \
    PARAMETER("ground", "GROUND", "The ground in 27.5.6", "conform", ONE_OF(limit_grounds), .required = true)
#define ED_TYPE                                                                                              \
    PARAMETER("type", "TYPE", "The circumstance that allows it", "system-emergency",                         \
              ONE_OF(exceptional_types), .required = true)
#define ED_PRICE FIGURE("price", "PRICE", "The price negotiated with an import or an export")
#define ED_LINE PARAMETER("line", "LINE", "The branch or path that it relieves", NAMED(NAMES_LINE))
#define RMR_OPTION                                                                                           \
    PARAMETER("option", "OPTION", "The owner's choice; without this, market if it has a bid",                \
              ONE_OF(rmr_options))
#define CAUSE(usual)                                                                                         \
    PARAMETER("cause", "CAUSE", "The nature of the work or fault", usual, ONE_OF(outage_causes),             \
              .required = true)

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
    {"lines", COMMAND_QUERY, "Every branch and path by its loading, with shadow prices", {0}},
    {"explain price",
     COMMAND_QUERY,
     "Split a price into energy, each binding limit and losses",
     {OPERAND("node", "NODE", "A LAP or bus", NAMED(NAMES_NODE)), AT, IN_MARKET},
     .rule = "27.1.1"},
    {"explain unit",
     COMMAND_QUERY,
     "Say why a resource is at its output",
     {RESOURCE(NAMES_RESOURCE), AT, IN_MARKET}},
    {"rule",
     COMMAND_QUERY,
     "A rule of the tariff in a few lines, or the list of them",
     {PARAMETER("section", "SECTION", "Such as 34.11, or zonal", .positional = true),
      PARAMETER("number", "NUMBER", "After zonal, its section", .positional = true)}},
    {"alarms", COMMAND_QUERY, "What needs attention now, the gravest first", {0}},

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
     {ONLY("Activate only this resource's reserve; without this, all"), REMARK},
     .rule = "34.5.2"},
    {"rtd disturbance",
     COMMAND_ACTION,
     "Dispatch reserve, then other energy, in merit order (34.5.2.2)",
     {MW("Energy to add within ten minutes: 300 or more"),
      ONLY("Activate only this resource's reserve; without this, all"), REMARK},
     .rule = "34.5.2"},
    {"rtd manual",
     COMMAND_ACTION,
     "Dispatch in merit order for five minutes, ignoring the network (34.5.3)",
     {MW("Energy to add; negative takes it off"), ONLY("Take it all from this resource"), REMARK},
     .rule = "34.5.3"},
    {"dam delay",
     COMMAND_ACTION,
     "Put off the next day-ahead results (31.6.1)",
     {OPERAND("time", "TIME", "When they will be published", .kind = VALUE_TIME),
      PARAMETER("ground", "GROUND", "The criterion in 31.6.1", ONE_OF(waiver_grounds), .required = true),
      REASON},
     .rule = "31.6"},
    {"dam abort",
     COMMAND_ACTION,
     "Abort the next day-ahead market (31.6.3)",
     {REASON},
     .confirm_word = "abort",
     .rule = "31.6"},
    {"dam cancel",
     COMMAND_ACTION,
     "Withdraw a day-ahead waiver or abort",
     {ID(NAMES_DAY_AHEAD_ORDER)},
     .rule = "31.6"},
    {"orders", COMMAND_QUERY, "Waivers, aborts, the operator's dispatch runs, and trips", {OPEN}},

    {"notices", COMMAND_QUERY, "Emergency and AWE notices", {OPEN}},
    {"notice issue",
     COMMAND_ACTION,
     "Issue a notice",
     {OPERAND("level", "LEVEL", "The notice's level", ONE_OF(levels)), REASON, FROM,
      PARAMETER("to", "TIME", "When it ends; without this it stands until ended", .kind = VALUE_TIME),
      PARAMETER("region", "AREA", "One area; without this, all", NAMED(NAMES_AREA))},
     .rule = "7.7.3"},
    {"notice end", COMMAND_ACTION, "End a notice", {ID(NAMES_NOTICE)}, .rule = "7.7.1"},

    {"curtailment", COMMAND_QUERY, "Load and load shed, by area", {0}},
    {"curtail plan",
     COMMAND_QUERY,
     "Show how load shed would be shared (7.7.11.4.2)",
     {MW("Load to shed, on top of any that is out"), DEFICIENCY},
     .rule = "7.7.11.4.2"},
    {"curtail order",
     COMMAND_ACTION,
     "Order firm load shed (7.7.11.4.2)",
     {MW("Load to shed, on top of any that is out"), DEFICIENCY, REMARK},
     .confirm_word = "shed",
     .rule = "7.7.11.4.2"},
    {"curtail restore",
     COMMAND_ACTION,
     "Restore load that was shed",
     {OPERAND("mw", "MW|all", "Load to bring back, or all", "all")},
     .rule = "7.7.1"},

    {"bids",
     COMMAND_QUERY,
     "The bids for an hour, step by step, as made and as they count",
     {PARAMETER("resource", "RESOURCE", "One resource", NAMED(NAMES_RESOURCE)),
      PARAMETER("market", "dam|rtm", "Without this, rtm", ONE_OF(bid_markets)), AT}},
    {"bid submit",
     COMMAND_ACTION,
     "Submit a file of bids (30.5)",
     {OPERAND("file", "FILE", "A table as in gridcon-bids(5)", .kind = VALUE_PATH),
      PARAMETER("content", "TEXT", "The table itself, in place of reading FILE", .kind = VALUE_CONTENT,
                .unlogged = true)},
     .rule = "30.5.1"},
    {"bid enter",
     COMMAND_ACTION,
     "Submit one bid (30.5)",
     {RESOURCE(NAMES_RESOURCE),
      OPERAND("steps", "STEPS", "Each step's top and price, such as 50@self 120@35 200@48"),
      PARAMETER("market", "dam|rtm", "The market it is for", "rtm", ONE_OF(bid_markets), .required = true),
      PARAMETER("product", "PRODUCT", "Without this, energy", "energy", ONE_OF(products)),
      PARAMETER("from", "TIME", "Its first hour; without this, the first that is open", .kind = VALUE_TIME),
      UNTIL("Its end; without this, the end of that day")},
     .rule = "30.5.1"},
    {"references", COMMAND_QUERY, "Default energy bids, and proxy and default commitment costs", {AT}},
    {"reference change",
     COMMAND_ACTION,
     "Raise a resource's reference levels for a day (30.11)",
     {RESOURCE(NAMES_RESOURCE), FIGURE("fuel", "PRICE", "The fuel price that it expects, in $/MMBtu"),
      FIGURE("energy", "COST", "Or its variable cost, in $/MWh"),
      FIGURE("start-up", "COST", "Its cost of a start"),
      FIGURE("min-load", "COST", "Its cost at minimum load, in $/h"),
      FLAG("verified", "Its documents have been checked, so it is granted in full"), REASON,
      PARAMETER("from", "TIME", "It holds from then to the end of that day", "now", .kind = VALUE_TIME)},
     .rule = "30.11"},
    {"suspects", COMMAND_QUERY, "Bids that cannot be delivered, with the evidence (7.7.15.2.1)", {0}},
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
      FROM, TO, FLAG("advisory", "Only from advisory intervals; the binding run keeps it"),
      PARAMETER("resubmit", "allowed|barred", "Whether it may be made again; without this, allowed",
                ONE_OF(resubmissions)),
      FIGURE("up-to", "MW", "The most that a new bid may offer")},
     .rule = "7.7.15.2"},
    {"bid restore", COMMAND_ACTION, "End a bid's removal", {ID(NAMES_REMOVAL)}, .rule = "7.7.15.2.2"},

    {"instructions", COMMAND_QUERY, "RMR and exceptional dispatch instructions", {OPEN}},
    {"candidates",
     COMMAND_QUERY,
     "The units that would relieve a line or a shortage, best first (34.11)",
     {PARAMETER("line", "LINE", "A branch or a path; without this, the shortage or surplus",
                NAMED(NAMES_LINE), .positional = true),
      AFTER, FIGURE("mw", "MW", "The relief wanted; without this, all of the excess")}},
    {"ed issue",
     COMMAND_ACTION,
     "Issue an exceptional dispatch (34.11)",
     {RESOURCE(NAMES_RESOURCE), BOUND("min", "At least this output; give one of min, max and fixed"),
      BOUND("max", "At most this output; give one of min, max and fixed"),
      BOUND("fixed", "Exactly this output; give one of min, max and fixed"), ED_TYPE, REASON, FROM, TO,
      ED_LINE, ED_PRICE},
     .rule = "34.11"},
    {"ed start",
     COMMAND_ACTION,
     "Order a unit to start and stay on (34.11)",
     {RESOURCE(NAMES_RESOURCE), ED_TYPE, REASON, FROM, TO, ED_LINE},
     .rule = "34.11"},
    {"ed stop",
     COMMAND_ACTION,
     "Order a unit to shut down and stay off (34.11)",
     {RESOURCE(NAMES_RESOURCE), ED_TYPE, REASON, FROM, TO, ED_LINE},
     .rule = "34.11"},
    {"ed amend",
     COMMAND_ACTION,
     "Replace an exceptional dispatch from now on",
     {ID(NAMES_ED), FIGURE("min", "MW", "A new minimum"), FIGURE("max", "MW", "Or a new maximum"),
      FIGURE("fixed", "MW", "Or a new fixed output"), UNTIL("A new end"), ED_PRICE, REASON},
     .rule = "34.11"},
    {"ed end", COMMAND_ACTION, "End an exceptional dispatch", {ID(NAMES_ED)}, .rule = "34.11"},
    {"ed report",
     COMMAND_QUERY,
     "A month's exceptional dispatches by cause (34.11.4)",
     {PARAMETER("month", "YYYY-MM", "Without this, the current one"),
      FLAG("each", "One row for each dispatch")},
     .rule = "34.11.4"},
    {"rmr dispatch",
     COMMAND_ACTION,
     "Dispatch an RMR unit (41.5.1)",
     {RESOURCE(NAMES_RMR), MW("The least that it must deliver"), REASON, FROM, TO, RMR_OPTION},
     .rule = "41.5"},
    {"rmr amend",
     COMMAND_ACTION,
     "Replace an RMR dispatch from now on",
     {ID(NAMES_RMR_DISPATCH), FIGURE("min", "MW", "A new least output"), UNTIL("A new end"), RMR_OPTION,
      REASON},
     .rule = "zonal 31.1"},
    {"rmr end", COMMAND_ACTION, "End an RMR dispatch", {ID(NAMES_RMR_DISPATCH)}, .rule = "41.5"},
    {"rmr notice",
     COMMAND_ACTION,
     "Give notice of using a Condition 2 unit out of market",
     {RESOURCE(NAMES_RMR), REASON, FROM, TO,
      PARAMETER("excuse", "TEXT", "Why the other units that are off cannot be used")},
     .rule = "zonal 30.6"},
    {"contracts", COMMAND_QUERY, "Each RMR unit's starts, hours and energy against its limits", {0}},
    {"readback",
     COMMAND_ACTION,
     "Record what a coordinator read back (34.13)",
     {ID(NAMES_INSTRUCTION),
      OPERAND("heard", "ORDER", "What was repeated: 150, min 150, start-up or shut-down"),
      ONLY("The resource that was named, if one was"), UNTIL("The end that was named, if one was")},
     .rule = "34.13"},
    {"confirm",
     COMMAND_ACTION,
     "Confirm an instruction that was read back right (34.13)",
     {ID(NAMES_INSTRUCTION)},
     .rule = "34.13"},

    {"limits", COMMAND_QUERY, "Flow limits that the operator has set or released", {OPEN}},
    {"limit set",
     COMMAND_ACTION,
     "Enter or adjust a flow limit (27.5.6)",
     {LINE, OPERAND("mw", "MW|N%", "The limit, or a share of its rating such as 90%"), LIMIT_GROUND, REASON,
      FROM, UNTIL("When it ends; without this it stands until ended"), AFTER,
      FLAG("reverse", "A path's limit against its direction")},
     .rule = "27.5.6"},
    {"limit release",
     COMMAND_ACTION,
     "Stop enforcing a flow limit (27.5.6)",
     {LINE, LIMIT_GROUND, REASON, FROM, UNTIL("When it ends; without this it stands until ended"), AFTER},
     .rule = "27.5.6"},
    {"limit end",
     COMMAND_ACTION,
     "Give a line its own limit back",
     {ID(NAMES_LIMIT_ORDER)},
     .rule = "27.5.6"},

    {"outages", COMMAND_QUERY, "Outages, trips, derates and re-rates", {OPEN}},
    {"outage take",
     COMMAND_ACTION,
     "Take a branch or a resource out of service (9.3.3)",
     {OPERAND("name", "RESOURCE|BRANCH", "What goes out", NAMED(NAMES_EQUIPMENT)), CAUSE("forced"), REASON,
      FROM, UNTIL("When it is back; without this, when it is ended")},
     .rule = "9.3.3"},
    {"derate",
     COMMAND_ACTION,
     "Lower a unit's maximum or ramp, or raise its minimum (9.3.3)",
     {RESOURCE(NAMES_RESOURCE), FIGURE("max", "MW", "The most that it can give"),
      FIGURE("min", "MW", "The least that it can run at"), FIGURE("ramp", "MW", "Its ramp, in MW a minute"),
      CAUSE("mechanical"), REASON, FROM, TO},
     .rule = "9.3.3"},
    {"outage end", COMMAND_ACTION, "End an outage or a derate", {ID(NAMES_OUTAGE_ORDER)}, .rule = "9.3.3"},

    {"adjustments", COMMAND_QUERY, "The operator's adjustments to the load forecast", {OPEN}},
    {"forecast adjust",
     COMMAND_ACTION,
     "Adjust the load forecast that the markets clear against (34.7)",
     {MW("Added to the forecast; negative lowers it"),
      PARAMETER("area", "AREA", "One area; without this, all by load", NAMED(NAMES_AREA)), REASON, FROM, TO,
      PARAMETER("market", "dam|rtm", "With dam, the target of RUC (31.5.3.1); without this, rtm",
                ONE_OF(bid_markets))},
     .rule = "34.7"},
    {"forecast end", COMMAND_ACTION, "End a forecast adjustment", {ID(NAMES_ADJUSTMENT)}, .rule = "34.7"},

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
    {"sim stick",
     COMMAND_EVENT,
     "Have a unit stop following its dispatch",
     {RESOURCE(NAMES_RESOURCE),
      FIGURE("mw", "MW", "The output that it stays at; without this, its present one"),
      UNTIL("When it follows again; without this, when it is returned")}},
    {"sim return",
     COMMAND_EVENT,
     "Return what has tripped or is stuck to service",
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

#define PREVIEW FLAG("preview", "Show the effect and change nothing")

static const Parameter *const clock_parameters[] = {PREVIEW, NULL};

static const Parameter *const change_parameters[] = {
    PREVIEW,
    FLAG("effects", "As --preview, with every effect on the market as the table"),
    PARAMETER("at", "TIME", "The interval that a preview shows", .kind = VALUE_TIME, .unlogged = true),
    PARAMETER("seen", "STATE", "Refuse if the state is no longer that of this preview", .unlogged = true),
    NULL,
};

const Parameter *const *command_shared_parameters(const Command *command)
{
    static const Parameter *const none[] = {NULL};
    if (command->kind == COMMAND_PROGRAM)
        return none;
    if (command->kind == COMMAND_CLOCK)
        return clock_parameters;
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
