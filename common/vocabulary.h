/* The words that commands, case files and stored actions share. A word, once released, keeps its meaning. */
#pragma once

#include "common/names.h"

/* The markets that publish results. */
typedef enum { MARKET_DAM, MARKET_FMM, MARKET_RTD, MARKET_COUNT } Market;
extern const Choice markets[];

/* Returns the market's name as the subject of a sentence: "RTD", or "the day-ahead market". */
const char *market_title(Market market);

/* Returns the word that goes before a noun, as in "no RTD prices" or "no day-ahead prices". */
const char *market_adjective(Market market);

/* The markets that take bids. One real-time bid serves both FMM and RTD. */
typedef enum { BID_MARKET_DAM, BID_MARKET_RTM, BID_MARKET_BOTH } BidMarket;
extern const Choice bid_markets[];

typedef enum {
    PRODUCT_ENERGY,
    PRODUCT_SPIN,
    PRODUCT_NON_SPIN,
    PRODUCT_REG_UP,
    PRODUCT_REG_DOWN,
    PRODUCT_RUC
} Product;
extern const Choice products[];

typedef enum {
    LEVEL_FLEX_ALERT,
    LEVEL_RMO,
    LEVEL_TRANSMISSION_EMERGENCY,
    LEVEL_EEA_WATCH,
    LEVEL_EEA1,
    LEVEL_EEA2,
    LEVEL_EEA3,
    LEVEL_EEA3_ORDERED,
    LEVEL_ALERT,
    LEVEL_WARNING,
    LEVEL_STAGE1,
    LEVEL_STAGE2,
    LEVEL_STAGE3
} Level;
extern const Choice levels[];

/* Returns the level as it is spoken, such as "EEA 3 ordered". */
const char *level_title(Level level);

/* Tariff 7.7.1: what the declaration of a System Emergency may carry. */
typedef enum { OPTION_SUSPEND, OPTION_BLACK_START, OPTION_MANUAL_SHED, OPTION_CURTAILABLE } NoticeOption;
extern const Choice notice_options[];

/* The kinds of alarm, the most severe first. */
typedef enum {
    ALARM_MARKET,
    ALARM_NETWORK,
    ALARM_APPROVAL,
    ALARM_RELAY,
    ALARM_FREQUENCY,
    ALARM_CUT_OFF,
    ALARM_UNMET,
    ALARM_OVERLOAD,
    ALARM_OVERGENERATION,
    ALARM_RECOVERY,
    ALARM_RESERVE,
    ALARM_NON_CONFORMING,
    ALARM_MISREAD,
    ALARM_TRIP,
    ALARM_ROTATION,
    ALARM_OLD_DATA,
    ALARM_PRICE,
    ALARM_SHORTFALL,
    ALARM_CONTINGENCY,
    ALARM_NO_READ_BACK,
    ALARM_CONTRACT
} AlarmKind;
extern const Choice alarm_kinds[];

/* Tariff 7.7.15.2.1: the three grounds for removing a bid. */
typedef enum { GROUND_INVALID, GROUND_INFEASIBLE, GROUND_COMBINATION } Ground;
extern const Choice grounds[];

/* Tariff 34.11.1 to 34.11.3: the circumstances that allow an exceptional dispatch. */
typedef enum {
    ED_SYSTEM_EMERGENCY,
    ED_SYSTEM_RELIABILITY,
    ED_TRANSMISSION_MODELING,
    ED_AS_TEST,
    ED_PRE_COMMERCIAL_TEST,
    ED_PMAX_TEST,
    ED_OVERGENERATION,
    ED_BLACK_START,
    ED_VOLTAGE_SUPPORT,
    ED_MARKET_DISRUPTION,
    ED_PERIODIC_TEST,
    ED_RIGHTS_CHANGE,
    ED_COMMITMENT_REVERSAL,
    ED_PUMPING_REVERSAL,
    ED_BLOCK_INTERTIE,
    ED_SYSTEM_CONDITIONS,
    ED_OTHER_MODELING,
    ED_TYPE_COUNT
} ExceptionalType;
extern const Choice exceptional_types[];

/* Zonal 31.1.1.1: how RMR energy is paid for. */
typedef enum { RMR_CONTRACT, RMR_MARKET } RmrOption;
extern const Choice rmr_options[];

/* Tariff 9.3.3: why equipment is out or derated. The three from ambient on can raise a minimum. */
typedef enum {
    CAUSE_TRIP,
    CAUSE_FORCED,
    CAUSE_MAINTENANCE,
    CAUSE_FUEL,
    CAUSE_AMBIENT,
    CAUSE_MECHANICAL,
    CAUSE_ENVIRONMENTAL
} OutageCause;
extern const Choice outage_causes[];

/* Tariff 27.5.6: the grounds for setting or releasing a flow limit, from (a) to (e). */
typedef enum { LIMIT_CONFORM, LIMIT_USE_LIMITED, LIMIT_VISIBILITY, LIMIT_OUTAGE, LIMIT_MARGIN } LimitGround;
extern const Choice limit_grounds[];

/* Tariff 7.7.15.2.2: whether a removed bid may be made again. */
typedef enum { RESUBMIT_ALLOWED, RESUBMIT_BARRED } Resubmission;
extern const Choice resubmissions[];

/* The words for what a bid can hold: each Product, and then each BidPart. */
extern const Choice bid_parts[];

/* Tariff 31.6.1: the criteria for waiving the timing of the day-ahead market. */
typedef enum {
    WAIVER_RELIABILITY,
    WAIVER_ERROR,
    WAIVER_DATA,
    WAIVER_COMMUNICATIONS,
    WAIVER_BIDS
} WaiverGround;
extern const Choice waiver_grounds[];

/* The kinds of name that `name list` lists, and that the console completes a parameter from. */
typedef enum {
    NAMES_RESOURCE,
    NAMES_RMR,
    NAMES_NODE,
    NAMES_AREA,
    NAMES_NOTICE,
    NAMES_REMOVAL,
    NAMES_ED,
    NAMES_RMR_DISPATCH,
    NAMES_ADJUSTMENT,
    NAMES_EQUIPMENT,
    NAMES_OUTAGE,
    NAMES_DAY_AHEAD_ORDER,
    NAMES_INSTRUCTION,
    NAMES_LINE,
    NAMES_CONTINGENCY,
    NAMES_LIMIT_ORDER,
    NAMES_ENFORCEMENT,
    NAMES_OUTAGE_ORDER,
    NAMES_MEASURE,
    NAMES_NEIGHBOUR,
    NAMES_COORDINATOR,
    NAMES_ALARM,
    NAMES_METER,
    NAMES_PARTY,
    NAMES_CHARGE,
    NAMES_DISTURBANCE,
    NAMES_BUS,
    NAMES_KIND_COUNT
} NamesKind;

/* Each meaning is a plural with no article, since a form says "There are no" and then the meaning. */
extern const Choice names_kinds[];
