/* Flow limits, outages and the load forecast. */
#include "common/commands/families.h"

#define LIMIT_GROUND                                                                                         \
    PARAMETER("ground", "GROUND", "The ground in 27.5.6", "conform", ONE_OF(limit_grounds), .required = true)
#define CAUSE(usual)                                                                                         \
    PARAMETER("cause", "CAUSE", "The nature of the work or fault", usual, ONE_OF(outage_causes),             \
              .required = true)

const Command network_commands[] = {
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
     .rule = "9.3.3",
     FOR_DISPATCHERS},
    {"derate",
     COMMAND_ACTION,
     "Lower a unit's maximum or ramp, or raise its minimum (9.3.3)",
     {RESOURCE(NAMES_RESOURCE), FIGURE("max", "MW", "The most that it can give"),
      FIGURE("min", "MW", "The least that it can run at"), FIGURE("ramp", "MW", "Its ramp, in MW a minute"),
      CAUSE("mechanical"), REASON, FROM, TO},
     .rule = "9.3.3",
     FOR_DISPATCHERS},
    {"outage end",
     COMMAND_ACTION,
     "End an outage or a derate",
     {ID(NAMES_OUTAGE_ORDER)},
     .rule = "9.3.3",
     FOR_DISPATCHERS},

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
    {.more = settlement_commands},
};
