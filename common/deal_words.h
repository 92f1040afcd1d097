/* The kinds of deal and the choices in their columns, which the console and the backend both need. The words
 * are stored in databases, so none may change. */
#pragma once

#include "common/names.h"

/* A kind needs a word in deal_kinds, a row in backend/grid/deal_kinds.c and a file in
 * backend/formats/case_files.c. */
typedef enum {
    DEAL_VIRTUAL,
    DEAL_SUSPENSION,
    DEAL_RIGHT,
    DEAL_CRR,
    DEAL_TRADE,
    DEAL_TAG,
    DEAL_MARGIN,
    DEAL_ELECTION,
    DEAL_MILEAGE,
    DEAL_RERATE,
    DEAL_DEFAULT,
    DEAL_CLAIM,
    DEAL_REQUIREMENT,
    DEAL_INTERTIE,
    DEAL_CALL,
    DEAL_DESIGNATION,
    DEAL_HASP_ABORT,
    DEAL_RESPONSE,
    DEAL_UNSCHEDULED,
    DEAL_SCHEDULE,
    DEAL_AUCTION,
    DEAL_AUCTION_BID,
    DEAL_END /* ends another deal. It has no word and no table, so it stays last */
} DealKind;

enum { DEAL_TABLE_COUNT = DEAL_END };

typedef enum { VIRTUAL_SUPPLY, VIRTUAL_DEMAND } VirtualSide;
typedef enum { RIGHT_ETC, RIGHT_TOR } RightType;
typedef enum { CRR_OBLIGATION, CRR_OPTION } CrrType;
typedef enum { TAG_WITHDRAWN, TAG_DECLINED } TagType;
typedef enum { PATH_COMPETITIVE, PATH_NON_COMPETITIVE } Designation;
typedef enum { TRIGGER_EMERGENCY, TRIGGER_EVENT } ResponseTrigger;
typedef enum { MILEAGE_UP, MILEAGE_DOWN } MileageWay;

/* The four ancillary services are in the order of Service. */
typedef enum {
    TRADE_ENERGY,
    TRADE_REG_UP,
    TRADE_SPIN,
    TRADE_NON_SPIN,
    TRADE_REG_DOWN,
    TRADE_UPLIFT
} TradeProduct;

/* The options that an area or a resource can elect. `elections` says what each means. */
typedef enum {
    ELECT_NET,
    ELECT_FOLLOW_LOAD,
    ELECT_NO_RUC,
    ELECT_RESERVE_SHARING,
    ELECT_PIRP,
    ELECT_MUST_OFFER,
    ELECT_CONTINGENCY_ONLY,
    ELECT_INTRA_HOUR,
    ELECT_MULTI_HOUR,
    ELECT_OWN_FORECAST,
    ELECT_REGULATION_ONLY,
    ELECT_SUPPLEMENTAL,
    ELECT_WHEEL,
    ELECT_SAME_AREA
} Election;

extern const Choice deal_kinds[], virtual_sides[], right_types[], crr_types[], tag_types[], mileage_ways[],
    required_services[], trade_products[], elections[], designations[], response_triggers[], directions[];
