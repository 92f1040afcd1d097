/* The groups of the command table, in the order in which help and the manual list them. */
#include "common/commands/groups.h"

const Command *const commands = emergency_commands;

const CommandGroup command_groups[] = {
    {"emergency", "Notices, steps before shedding, curtailment and suspensions", emergency_commands},
    {"dispatch", "Exceptional, RMR and manual dispatch, and read-backs", dispatch_commands},
    {"network", "Lines, flow limits, outages and load forecast adjustments", network_commands},
    {"bids", "Bids, reference levels, and the removal of bids", bid_commands},
    {"markets", "Prices, schedules, awards and market runs, with explanations", market_commands},
    {"deals", "Virtual bids, transmission rights, CRRs, trades and the like", deal_commands},
    {"settlement", "Statements, invoices, meter data and corrections", settlement_commands},
    {"shift", "Status, alarms, the log, handover, incident reports and rules", shift_commands},
    {"simulation", "The simulation's clock, and an instructor's events", simulation_commands},
    {"drills", "Drills, with their briefings and debriefs", drill_commands},
    {"feeds", "Telemetry, forecasts, outage files, OASIS and the order feed", feed_commands},
    {"users", "Users, their roles and their tokens", user_commands},
    {0},
};
