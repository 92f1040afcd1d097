/* The words for markets, products, levels, grounds and other fixed choices, with their meanings for help. */
#include "common/vocabulary.h"

const Choice markets[] = {
    [MARKET_DAM] = {"dam", "day-ahead market"},
    [MARKET_FMM] = {"fmm", "fifteen-minute market"},
    [MARKET_RTD] = {"rtd", "five-minute real-time dispatch"},
    {0},
};

const char *market_title(Market market)
{
    static const char *const titles[] = {
        [MARKET_DAM] = "the day-ahead market", [MARKET_FMM] = "FMM", [MARKET_RTD] = "RTD"};
    return titles[market];
}

const char *market_adjective(Market market)
{
    return market == MARKET_DAM ? "day-ahead" : market_title(market);
}

const Choice bid_markets[] = {
    [BID_MARKET_DAM] = {"dam", "day-ahead market"},
    [BID_MARKET_RTM] = {"rtm", "real-time market: FMM and RTD"},
    {0},
};

const Choice products[] = {
    [PRODUCT_ENERGY] = {"energy", "the whole energy bid curve"},
    [PRODUCT_SPIN] = {"spin", "spinning reserve"},
    [PRODUCT_NON_SPIN] = {"non-spin", "non-spinning reserve"},
    [PRODUCT_REG_UP] = {"reg-up", "regulation up"},
    [PRODUCT_REG_DOWN] = {"reg-down", "regulation down"},
    [PRODUCT_RUC] = {"ruc", "residual unit commitment availability"},
    {0},
};

const Choice levels[] = {
    [LEVEL_FLEX_ALERT] = {"flex-alert", "a call to conserve"},
    [LEVEL_RMO] = {"rmo", "no routine maintenance"},
    [LEVEL_TRANSMISSION_EMERGENCY] = {"transmission-emergency", "equipment overloaded or lost"},
    [LEVEL_EEA_WATCH] = {"eea-watch", "shortfall forecast; frees demand response"},
    [LEVEL_EEA1] = {"eea1", "all resources in use; a System Emergency"},
    [LEVEL_EEA2] = {"eea2", "emergency energy is called"},
    [LEVEL_EEA3] = {"eea3", "utilities stand by; no outages yet"},
    [LEVEL_EEA3_ORDERED] = {"eea3-ordered", "rotating outages are ordered"},
    [LEVEL_ALERT] = {"alert", "before 2022, like eea-watch"},
    [LEVEL_WARNING] = {"warning", "before 2022: requirements are not met"},
    [LEVEL_STAGE1] = {"stage1", "before 2022; a System Emergency"},
    [LEVEL_STAGE2] = {"stage2", "before 2022, like eea2"},
    [LEVEL_STAGE3] = {"stage3", "before 2022, like eea3"},
    {0},
};

const char *level_title(Level level)
{
    static const char *const titles[] = {
        [LEVEL_FLEX_ALERT] = "Flex Alert",
        [LEVEL_RMO] = "RMO",
        [LEVEL_TRANSMISSION_EMERGENCY] = "Transmission Emergency",
        [LEVEL_EEA_WATCH] = "EEA Watch",
        [LEVEL_EEA1] = "EEA 1",
        [LEVEL_EEA2] = "EEA 2",
        [LEVEL_EEA3] = "EEA 3 preparing",
        [LEVEL_EEA3_ORDERED] = "EEA 3 ORDERED",
        [LEVEL_ALERT] = "Alert",
        [LEVEL_WARNING] = "Warning",
        [LEVEL_STAGE1] = "Stage 1",
        [LEVEL_STAGE2] = "Stage 2",
        [LEVEL_STAGE3] = "Stage 3",
    };
    return titles[level];
}

const Choice grounds[] = {
    [GROUND_INVALID] = {"invalid", "passed validation, but cannot be delivered"},
    [GROUND_INFEASIBLE] = {"infeasible", "keeps a run from clearing in time"},
    [GROUND_COMBINATION] = {"combination", "infeasible together with other bids"},
    {0},
};

const Choice exceptional_types[] = {
    [ED_SYSTEM_EMERGENCY] = {"system-emergency", "34.11.1: in or to prevent an emergency"},
    [ED_SYSTEM_RELIABILITY] = {"system-reliability", "34.11.1: a threat the market cannot see"},
    [ED_TRANSMISSION_MODELING] = {"transmission-modeling", "34.11.3: a limit missing from the model"},
    [ED_AS_TEST] = {"as-test", "34.11.2: ancillary service test"},
    [ED_PRE_COMMERCIAL_TEST] = {"pre-commercial-test", "34.11.2: test of a new unit"},
    [ED_PMAX_TEST] = {"pmax-test", "34.11.2: test of the maximum"},
    [ED_OVERGENERATION] = {"overgeneration", "34.11.2: too much supply"},
    [ED_BLACK_START] = {"black-start", "34.11.2: restart after a blackout"},
    [ED_VOLTAGE_SUPPORT] = {"voltage-support", "34.11.2: hold voltage"},
    [ED_MARKET_DISRUPTION] = {"market-disruption", "34.11.2: prevent or limit a disruption"},
    [ED_PERIODIC_TEST] = {"periodic-test", "34.11.2: any other periodic test"},
    [ED_RIGHTS_CHANGE] = {"rights-change", "34.11.2: a late TOR or ETC schedule"},
    [ED_COMMITMENT_REVERSAL] = {"commitment-reversal", "34.11.2: undo a day-ahead start"},
    [ED_PUMPING_REVERSAL] = {"pumping-reversal", "34.11.2: turn a pump or a turbine round"},
    [ED_BLOCK_INTERTIE] = {"block-intertie", "34.11.1: change a HASP block"},
    [ED_SYSTEM_CONDITIONS] = {"system-conditions", "34.11.3: the market is too slow"},
    [ED_OTHER_MODELING] = {"other-modeling", "11.5.6.2.4: congestion from another gap"},
    {0},
};

const Choice rmr_options[] = {
    [RMR_CONTRACT] = {"contract", "paid under the RMR contract"},
    [RMR_MARKET] = {"market", "paid by the market alone"},
    {0},
};

const Choice outage_causes[] = {
    [CAUSE_TRIP] = {"trip", "it tripped"},
    [CAUSE_FORCED] = {"forced", "a fault that cannot wait"},
    [CAUSE_MAINTENANCE] = {"maintenance", "planned work"},
    [CAUSE_FUEL] = {"fuel", "fuel or water is short"},
    [CAUSE_AMBIENT] = {"ambient", "temperature; can raise a minimum"},
    [CAUSE_MECHANICAL] = {"mechanical", "equipment is out; can raise a minimum"},
    [CAUSE_ENVIRONMENTAL] = {"environmental", "a permit; can raise a minimum"},
    {0},
};

const Choice limit_grounds[] = {
    [LIMIT_CONFORM] = {"conform", "the model differs from real flows"},
    [LIMIT_USE_LIMITED] = {"use-limited", "it would spend a use-limited unit"},
    [LIMIT_VISIBILITY] = {"visibility", "the flow cannot be seen; to release only"},
    [LIMIT_OUTAGE] = {"outage", "for the length of an outage"},
    [LIMIT_MARGIN] = {"margin", "room for flows that swing; to set only"},
    {0},
};

const Choice resubmissions[] = {
    [RESUBMIT_ALLOWED] = {"allowed", "a new bid that is sound takes its place"},
    [RESUBMIT_BARRED] = {"barred", "no new bid is taken for the window"},
    {0},
};

const Choice bid_parts[] = {
    {"energy", "an energy curve"},
    {"spin", "spinning reserve"},
    {"non-spin", "non-spinning reserve"},
    {"reg-up", "regulation up"},
    {"reg-down", "regulation down"},
    {"ruc", "RUC availability"},
    {"demand", "an area's day-ahead demand"},
    {"start-cost", "dollars a start, for a day"},
    {"min-load-cost", "dollars an hour, for a day"},
    {"ramp", "MW a minute, for a day"},
    {"virtual-supply", "checked only; enter it with virtual bid"},
    {"virtual-demand", "checked only; enter it with virtual bid"},
    {0},
};

const Choice waiver_grounds[] = {
    {"reliability", "to keep the grid reliable"},
    {"error", "an error or delay needs more time"},
    {"data", "bids or results are held up by data"},
    {"communications", "bids or results are held up by links or computers"},
    {"bids", "bids must be made again"},
    {0},
};

const Choice notice_options[] = {
    [OPTION_SUSPEND] = {"suspend-markets", "The day-ahead and real-time markets are suspended."},
    [OPTION_BLACK_START] = {"black-start", "Black start units may be used in full."},
    [OPTION_MANUAL_SHED] = {"manual-shedding", "The ISO has full control of manual load shedding."},
    [OPTION_CURTAILABLE] = {"curtailable-demand", "Curtailable demand may be curtailed, bid or not."},
    {0},
};

const Choice alarm_kinds[] = {
    [ALARM_MARKET] = {"market", "a run has failed, or the clock has stopped"},
    [ALARM_APPROVAL] = {"approval", "an order to shed waits for a second operator"},
    [ALARM_FREQUENCY] = {"frequency", "the frequency is more than 0.15 Hz from 60"},
    [ALARM_UNMET] = {"unmet", "load is unmet"},
    [ALARM_OVERLOAD] = {"overload", "a line is over its limit"},
    [ALARM_OVERGENERATION] = {"overgeneration", "there is more supply than load"},
    [ALARM_RECOVERY] = {"recovery", "recovery from a disturbance is overdue"},
    [ALARM_RESERVE] = {"reserve", "reserve is below its requirement"},
    [ALARM_NON_CONFORMING] = {"non-conforming", "a unit does not follow"},
    [ALARM_MISREAD] = {"misread", "an instruction was read back wrong"},
    [ALARM_TRIP] = {"trip", "a unit or a branch has tripped"},
    [ALARM_ROTATION] = {"rotation", "a block has been out too long"},
    [ALARM_OLD_DATA] = {"old-data", "the schedules or the telemetry in use are old"},
    [ALARM_NETWORK] = {"network", "the network with its outages cannot be solved"},
    [ALARM_RELAY] = {"relay", "relays have shed load or opened a line"},
    [ALARM_CUT_OFF] = {"cut-off", "outages have cut load off from the grid"},
    [ALARM_SHORTFALL] = {"shortfall", "the outlook has load unmet within six hours"},
    [ALARM_CONTINGENCY] = {"contingency", "one more loss would do severe harm"},
    [ALARM_PRICE] = {"price", "the RTD price has jumped"},
    [ALARM_NO_READ_BACK] = {"no-read-back", "an instruction has not been read back"},
    [ALARM_CONTRACT] = {"contract", "an RMR contract's limit is passed"},
    {0},
};

const Choice names_kinds[] = {
    [NAMES_RESOURCE] = {"resource", "resources"},
    [NAMES_RMR] = {"rmr", "units under an RMR contract"},
    [NAMES_NODE] = {"node", "LAPs and buses"},
    [NAMES_AREA] = {"area", "utility and MSS areas"},
    [NAMES_NOTICE] = {"notice", "open notices"},
    [NAMES_REMOVAL] = {"removal", "open bid removals"},
    [NAMES_ED] = {"ed", "open exceptional dispatches"},
    [NAMES_RMR_DISPATCH] = {"rmr-dispatch", "open RMR dispatches"},
    [NAMES_ADJUSTMENT] = {"adjustment", "open forecast adjustments"},
    [NAMES_EQUIPMENT] = {"equipment", "resources and branches"},
    [NAMES_OUTAGE] = {"outage", "resources and branches that are out or stuck"},
    [NAMES_DAY_AHEAD_ORDER] = {"dam-order", "open waivers and aborts"},
    [NAMES_INSTRUCTION] = {"instruction", "open instructions"},
    [NAMES_LINE] = {"line", "branches and paths"},
    [NAMES_CONTINGENCY] = {"contingency", "listed contingencies, branches and resources"},
    [NAMES_LIMIT_ORDER] = {"limit-order", "limits that are set or released"},
    [NAMES_ENFORCEMENT] = {"enforcement", "open orders to enforce a contingency"},
    [NAMES_OUTAGE_ORDER] = {"outage-order", "open outages and derates"},
    [NAMES_MEASURE] = {"measure", "open emergency measures"},
    [NAMES_NEIGHBOUR] = {"neighbour", "imports that can give emergency assistance"},
    [NAMES_COORDINATOR] = {"coordinator", "scheduling coordinators"},
    [NAMES_ALARM] = {"alarm", "alarms that are raised"},
    [NAMES_METER] = {"meter", "metered resources and areas"},
    [NAMES_PARTY] = {"party", "parties with a statement: coordinators and the ISO"},
    [NAMES_CHARGE] = {"charge", "charge codes"},
    [NAMES_DISTURBANCE] = {"disturbance", "load or weather changes, failures or freezes in force"},
    [NAMES_BUS] = {"bus", "buses"},
    {0},
};
