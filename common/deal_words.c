#include "common/deal_words.h"

const Choice deal_kinds[] = {{"virtuals", "virtual bids"},
                             {"suspensions", "of virtual bidding"},
                             {"rights", "existing contracts and ownership rights"},
                             {"crrs", "congestion revenue rights"},
                             {"trades", "between coordinators"},
                             {"tags", "intertie schedules that will not flow in full"},
                             {"margins", "held back on a line"},
                             {"elections", "how an area or a resource takes part"},
                             {"mileage", "bids for regulation"},
                             {"rerates", "of a configuration"},
                             {"defaults", "invoices that were not paid"},
                             {"claims", "fuel costs verified after the market"},
                             {"requirements", "for services, as the operator has set them"},
                             {"interties", "the limits of scheduling points"},
                             {"calls", "on RMR units for services"},
                             {"designations", "of a line as competitive or not"},
                             {"hasp-aborts", "hours that HASP does not schedule"},
                             {"responses", "demand response that is certain a day ahead"},
                             {"unscheduled", "flow that no schedule accounts for"},
                             {"schedules", "balanced, in the zonal market"},
                             {"auctions", "of firm transmission rights"},
                             {"auction-bids", "for those"},
                             {0}};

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
