/* The words for the kinds of deal and for the choices in their columns, with the meanings that help prints.
 */
#include "common/deal_words.h"

const Choice deal_kinds[] = {
    [DEAL_VIRTUAL] = {"virtuals", "virtual bids"},
    [DEAL_SUSPENSION] = {"suspensions", "of virtual bidding"},
    [DEAL_RIGHT] = {"rights", "existing contracts and ownership rights"},
    [DEAL_CRR] = {"crrs", "congestion revenue rights"},
    [DEAL_TRADE] = {"trades", "between coordinators"},
    [DEAL_TAG] = {"tags", "intertie schedules that will not flow in full"},
    [DEAL_MARGIN] = {"margins", "held back on a line"},
    [DEAL_ELECTION] = {"elections", "how an area or a resource takes part"},
    [DEAL_MILEAGE] = {"mileage", "bids for regulation"},
    [DEAL_RERATE] = {"rerates", "of a configuration"},
    [DEAL_DEFAULT] = {"defaults", "invoices that were not paid"},
    [DEAL_CLAIM] = {"claims", "fuel costs verified after the market"},
    [DEAL_REQUIREMENT] = {"requirements", "for services, as the operator has set them"},
    [DEAL_INTERTIE] = {"interties", "the limits of scheduling points"},
    [DEAL_CALL] = {"calls", "on RMR units for services"},
    [DEAL_DESIGNATION] = {"designations", "of a line as competitive or not"},
    [DEAL_HASP_ABORT] = {"hasp-aborts", "hours that HASP does not schedule"},
    [DEAL_RESPONSE] = {"responses", "demand response that is certain a day ahead"},
    [DEAL_UNSCHEDULED] = {"unscheduled", "flow that no schedule accounts for"},
    [DEAL_SCHEDULE] = {"schedules", "balanced, in the zonal market"},
    [DEAL_AUCTION] = {"auctions", "of firm transmission rights"},
    [DEAL_AUCTION_BID] = {"auction-bids", "for those"},
    [DEAL_TABLE_COUNT] = {0},
};

const Choice virtual_sides[] = {{"supply"}, {"demand"}, {0}};
const Choice right_types[] = {
    {"etc", "an existing transmission contract"}, {"tor", "a transmission ownership right"}, {0}};
const Choice crr_types[] = {{"obligation"}, {"option", "is never charged"}, {0}};
const Choice tag_types[] = {{"withdrawn", "before HASP"}, {"declined", "after HASP"}, {0}};
const Choice mileage_ways[] = {{"reg-up"}, {"reg-down"}, {0}};
const Choice required_services[] = {{"reg-up"}, {"spin"}, {"non-spin"}, {"reg-down"}, {0}};
const Choice trade_products[] = {{"energy"},   {"reg-up"},   {"spin"},
                                 {"non-spin"}, {"reg-down"}, {"uplift", "the obligation for IFM uplift"},
                                 {0}};
const Choice designations[] = {{"competitive"}, {"non-competitive"}, {0}};
const Choice response_triggers[] = {{"emergency", "a stage of a System Emergency"},
                                    {"event", "a price or an event that is known ahead"},
                                    {0}};
const Choice directions[] = {{"forward"}, {"reverse"}, {0}};

const Choice elections[] = {{"net-settlement", "an MSS settles its load net of its generation"},
                            {"load-following", "an MSS follows its own load"},
                            {"ruc-opt-out", "an MSS covers its own load in place of RUC"},
                            {"reserve-sharing", "an area offers 115% of its load a day ahead"},
                            {"pirp", "a wind or solar plant is resettled by the month"},
                            {"must-offer", "resource adequacy capacity is always bid"},
                            {"contingency-only", "a resource's reserve is kept for a contingency"},
                            {"intra-hour", "an hourly block may be changed once within its hour"},
                            {"multi-hour", "an hourly block clears the same in all these hours of the IFM"},
                            {"own-forecast", "a wind or solar plant sends its own forecast"},
                            {"regulation-only", "a store only regulates, and has its energy managed"},
                            {"supplemental-revenues", "a mitigated exceptional dispatch is paid its bid"},
                            {"wheel", "an import and an export clear together"},
                            {"same-area", "an import and an export source and sink in one balancing area"},
                            {0}};
