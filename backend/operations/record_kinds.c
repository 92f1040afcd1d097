/* The table that says how each kind of record behaves. The functions above it answer, for the kinds that name
 * them, which markets a record binds and by which overrides. The words and member names are stored in the
 * journal, so none may change. */
#include <math.h>

#include "backend/operations/notice_level.h"
#include "backend/operations/record.h"

static bool binds_all(const Record *record, Market market)
{
    (void)record;
    (void)market;
    return true;
}

static bool binds_none(const Record *record, Market market)
{
    (void)record;
    (void)market;
    return false;
}

static bool binds_day_ahead(const Record *record, Market market)
{
    (void)record;
    return market == MARKET_DAM;
}

static bool binds_real_time(const Record *record, Market market)
{
    (void)record;
    return market != MARKET_DAM;
}

static bool binds_rtd(const Record *record, Market market)
{
    (void)record;
    return market == MARKET_RTD;
}

static bool binds_by_level(const Record *record, Market market)
{
    return market == MARKET_DAM ? notice_has_option(&record->notice, OPTION_SUSPEND)
                                : level_releases_rdrr(record->notice.level);
}

static bool binds_market_of_bid(const Record *record, Market market)
{
    return (record->removal.market == BID_MARKET_DAM) == (market == MARKET_DAM);
}

static bool binds_market_of_forecast(const Record *record, Market market)
{
    return (record->adjustment.market == BID_MARKET_DAM) == (market == MARKET_DAM);
}

static bool binds_suspended_market(const Record *record, Market market)
{
    return record->suspension.market == market;
}

static bool binds_failed_market(const Record *record, Market market)
{
    return record->fault.market == market;
}

static void add_plain(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    (void)record;
    PUSH(arena, *overrides, base);
}

static void add_notice_powers(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    const Notice *notice = &record->notice;
    const struct {
        OverrideKind kind;
        bool given;
    } powers[] = {
        {OVERRIDE_RDRR_RELEASED, level_releases_rdrr(notice->level)},
        {OVERRIDE_RESERVE_RELEASED, level_is_emergency(notice->level)},
        {OVERRIDE_CURTAILABLE, notice_has_option(notice, OPTION_CURTAILABLE)},
        {OVERRIDE_SUSPENDED, notice_has_option(notice, OPTION_SUSPEND)},
    };
    for (int i = 0; i < COUNT(powers); i++)
        if (powers[i].given)
            PUSH(arena, *overrides,
                 (Override){powers[i].kind, base.window, ALL_RESOURCES, base.area, .mw = NAN});
}

static void add_removal(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.kind = record_has_area(record) ? OVERRIDE_NO_DEMAND : base.kind;
    base.product = record->removal.product;
    base.advisory = record->removal.advisory;
    PUSH(arena, *overrides, base);
}

static void add_instruction(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.min_mw = record->instruction.min_mw;
    base.max_mw = record->instruction.max_mw;
    base.issued = record->instruction.called;
    PUSH(arena, *overrides, base);
}

static void add_adjustment(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.mw = record->adjustment.mw;
    PUSH(arena, *overrides, base);
}

static void add_merit_dispatch(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.mw = record->dispatch.mw;
    PUSH(arena, *overrides, base);
}

static void add_stuck_unit(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.mw = record->stuck.output_mw;
    PUSH(arena, *overrides, base);
}

static void add_derate(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.min_mw = record->derate.min_mw;
    base.max_mw = record->derate.max_mw;
    PUSH(arena, *overrides, base);
}

static void add_limit(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.limit = record->limit_order.limit;
    base.derates = record->limit_order.ground == LIMIT_OUTAGE;
    base.min_mw = record->limit_order.min_mw;
    base.max_mw = record->limit_order.max_mw;
    PUSH(arena, *overrides, base);
}

static void add_enforcement(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.contingency = record->enforcement.contingency;
    PUSH(arena, *overrides, base);
}

static void add_assistance(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.min_mw = base.max_mw = record->assistance.mw;
    PUSH(arena, *overrides, base);
}

static void add_appeal(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.mw = -record->appeal.saved_mw;
    PUSH(arena, *overrides, base);
}

static void add_suspension(const Record *record, Override base, Arena *arena, Overrides *overrides)
{
    base.mw = record->suspension.price;
    PUSH(arena, *overrides, base);
}

#define AT(field) offsetof(Record, field)

/* clang-format off */
const RecordKindInfo record_kinds[] = {
    [RECORD_NOTICE] = {
        "notice", "notice", SEQUENCE_NOTICES, SUBJECT_AREA_OR_ALL,
        .traits = TRAIT_WHOLE_DAY_AHEAD | TRAIT_IN_FEED,
        .binds = binds_by_level, .add_overrides = add_notice_powers,
        .members = {{"level", MEMBER_CHOICE, AT(notice.level), .choices = levels},
                    {"remark", MEMBER_TEXT, AT(notice.text)},
                    {"options", MEMBER_FLAG_SET, AT(notice.options), .choices = notice_options}},
    },
    [RECORD_REMOVAL] = {
        "removal", "bid removal", SEQUENCE_REMOVALS, SUBJECT_RESOURCE_OR_AREA,
        .binds = binds_market_of_bid, .add_overrides = add_removal, .override = OVERRIDE_NO_BID,
        .members = {{"market", MEMBER_CHOICE, AT(removal.market), BID_MARKET_RTM, .choices = bid_markets},
                    {"product", MEMBER_CHOICE, AT(removal.product), .choices = products},
                    {"ground", MEMBER_CHOICE, AT(removal.ground), .choices = grounds},
                    {"type", MEMBER_CHOICE, AT(removal.resubmission), .choices = resubmissions},
                    {"advisory", MEMBER_FLAG, AT(removal.advisory)},
                    {"max_mw", MEMBER_NUMBER, AT(removal.up_to_mw), INFINITY}},
    },
    [RECORD_EXCEPTIONAL] = {
        "ed", "exceptional dispatch", SEQUENCE_INSTRUCTIONS, SUBJECT_RESOURCE,
        .traits = TRAIT_INSTRUCTION | TRAIT_IN_FEED,
        .binds = binds_all, .add_overrides = add_instruction, .override = OVERRIDE_EXCEPTIONAL,
        .members = {{"type", MEMBER_CHOICE, AT(instruction.type), .choices = exceptional_types},
                    {"move", MEMBER_OPTIONAL_CHOICE, AT(instruction.move), .choices = moves},
                    {"remark", MEMBER_TEXT, AT(instruction.line)},
                    {"mitigated", MEMBER_FLAG, AT(instruction.mitigated)},
                    {"min_mw", MEMBER_NUMBER, AT(instruction.min_mw), -INFINITY},
                    {"max_mw", MEMBER_NUMBER, AT(instruction.max_mw), INFINITY},
                    {"price", MEMBER_NUMBER, AT(instruction.price), NAN}},
    },
    [RECORD_RMR] = {
        "rmr", "RMR dispatch", SEQUENCE_INSTRUCTIONS, SUBJECT_RESOURCE,
        .traits = TRAIT_INSTRUCTION | TRAIT_IN_FEED,
        .binds = binds_all, .add_overrides = add_instruction, .override = OVERRIDE_RMR,
        .members = {{"type", MEMBER_CHOICE, AT(instruction.rmr_option), .choices = rmr_options},
                    {"min_mw", MEMBER_NUMBER, AT(instruction.min_mw), -INFINITY},
                    {"max_mw", MEMBER_NUMBER, AT(instruction.max_mw), INFINITY},
                    {"price", MEMBER_NUMBER, AT(instruction.price), NAN}},
    },
    [RECORD_ADJUSTMENT] = {
        "adjustment", "forecast adjustment", SEQUENCE_ADJUSTMENTS, SUBJECT_AREA_OR_ALL,
        .binds = binds_market_of_forecast, .add_overrides = add_adjustment, .override = OVERRIDE_FORECAST,
        .members = {{"market", MEMBER_CHOICE, AT(adjustment.market), BID_MARKET_RTM, .choices = bid_markets},
                    {"mw", MEMBER_MW, AT(adjustment.mw)}},
    },
    [RECORD_WAIVER] = {
        "waiver", "day-ahead timing waiver", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_DAY_AHEAD_ORDER | TRAIT_IN_ORDERS,
        .binds = binds_day_ahead,
        .members = {{"criterion", MEMBER_CHOICE, AT(waiver.ground), .choices = waiver_grounds}},
    },
    [RECORD_ABORT] = {
        "abort", "day-ahead abort", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_DAY_AHEAD_ORDER | TRAIT_IN_ORDERS,
        .binds = binds_day_ahead, .add_overrides = add_plain, .override = OVERRIDE_ABORT,
    },
    [RECORD_CONTINGENCY] = {
        "contingency", "contingency dispatch", SEQUENCE_ORDERS, SUBJECT_RESOURCE_OR_ALL,
        .traits = TRAIT_RTD_ORDER | TRAIT_LINGERS | TRAIT_IN_ORDERS,
        .binds = binds_rtd, .add_overrides = add_plain, .override = OVERRIDE_CONTINGENCY,
    },
    [RECORD_DISTURBANCE] = {
        "disturbance", "disturbance dispatch", SEQUENCE_ORDERS, SUBJECT_RESOURCE_OR_ALL,
        .traits = TRAIT_RTD_ORDER | TRAIT_LINGERS | TRAIT_IN_ORDERS,
        .binds = binds_rtd, .add_overrides = add_merit_dispatch, .override = OVERRIDE_DISTURBANCE,
        .members = {{"mw", MEMBER_MW, AT(dispatch.mw)}},
    },
    [RECORD_MANUAL] = {
        "manual", "manual dispatch", SEQUENCE_ORDERS, SUBJECT_RESOURCE_OR_ALL,
        .traits = TRAIT_RTD_ORDER | TRAIT_IN_ORDERS,
        .binds = binds_rtd, .add_overrides = add_merit_dispatch, .override = OVERRIDE_MANUAL,
        .members = {{"mw", MEMBER_MW, AT(dispatch.mw)}},
    },
    [RECORD_OUTAGE] = {
        "outage", "outage", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .traits = TRAIT_OUTAGE | TRAIT_CHANGES_FLOWS | TRAIT_LIMITS_OUTPUT | TRAIT_IN_ORDERS | TRAIT_IN_OUTAGES,
        .binds = binds_all, .add_overrides = add_plain, .override = OVERRIDE_OUTAGE,
        .members = {{"type", MEMBER_CHOICE, AT(outage.cause), .choices = outage_causes}},
    },
    [RECORD_BRANCH_OUTAGE] = {
        "branch-outage", "branch outage", SEQUENCE_ORDERS, SUBJECT_BRANCH,
        .traits = TRAIT_OUTAGE | TRAIT_CHANGES_FLOWS | TRAIT_IN_ORDERS | TRAIT_IN_OUTAGES,
        .binds = binds_all,
        .members = {{"type", MEMBER_CHOICE, AT(outage.cause), .choices = outage_causes}},
    },
    [RECORD_STUCK] = {
        "stuck", "stuck unit", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .traits = TRAIT_CHANGES_FLOWS | TRAIT_LIMITS_OUTPUT | TRAIT_IN_ORDERS,
        .binds = binds_real_time, .add_overrides = add_stuck_unit, .override = OVERRIDE_HELD,
        .members = {{"mw", MEMBER_MW, AT(stuck.output_mw)}},
    },
    [RECORD_RMR_NOTICE] = {
        "rmr-notice", "Condition 2 notice", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .traits = TRAIT_IN_ORDERS,
        .binds = binds_none,
        .members = {{"remark", MEMBER_TEXT, AT(rmr_notice.excuse)}},
    },
    [RECORD_DERATE] = {
        "derate", "derate", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .traits = TRAIT_CHANGES_FLOWS | TRAIT_LIMITS_OUTPUT | TRAIT_IN_OUTAGES,
        .binds = binds_all, .add_overrides = add_derate, .override = OVERRIDE_DERATE,
        .members = {{"type", MEMBER_CHOICE, AT(derate.cause), .choices = outage_causes},
                    {"min_mw", MEMBER_NUMBER, AT(derate.min_mw), -INFINITY},
                    {"max_mw", MEMBER_MW, AT(derate.max_mw), INFINITY},
                    {"mw", MEMBER_NUMBER, AT(derate.ramp_mw_per_min)}},
    },
    [RECORD_LIMIT] = {
        "limit", "limit order", SEQUENCE_ORDERS, SUBJECT_LIMIT,
        .traits = TRAIT_CHANGES_FLOWS,
        .binds = binds_all, .add_overrides = add_limit, .override = OVERRIDE_LIMIT,
        .members = {{"type", MEMBER_CHOICE, AT(limit_order.ground), .choices = limit_grounds},
                    {"min_mw", MEMBER_NUMBER, AT(limit_order.min_mw), -INFINITY},
                    {"max_mw", MEMBER_NUMBER, AT(limit_order.max_mw), INFINITY}},
    },
    [RECORD_ENFORCEMENT] = {
        "enforcement", "contingency enforcement", SEQUENCE_ORDERS, SUBJECT_CONTINGENCY,
        .binds = binds_all, .add_overrides = add_enforcement, .override = OVERRIDE_ENFORCED,
        .members = {{"ground", MEMBER_CHOICE, AT(enforcement.ground), .choices = limit_grounds}},
    },
    [RECORD_REFERENCE] = {
        "reference", "reference level change", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .binds = binds_all,
        .members = {{"deb", MEMBER_NUMBER, AT(reference.energy), NAN},
                    {"start_cost", MEMBER_NUMBER, AT(reference.start), NAN},
                    {"min_load_cost", MEMBER_NUMBER, AT(reference.min_load), NAN}},
    },
    [RECORD_EXPORT_CUT] = {
        "export-cut", "export curtailment", SEQUENCE_ORDERS, SUBJECT_RESOURCE_OR_ALL,
        .traits = TRAIT_MEASURE,
        .binds = binds_real_time, .add_overrides = add_plain, .override = OVERRIDE_EXPORT_CUT,
    },
    [RECORD_ASSISTANCE] = {
        "assistance", "emergency assistance", SEQUENCE_ORDERS, SUBJECT_RESOURCE,
        .traits = TRAIT_MEASURE,
        .binds = binds_real_time, .add_overrides = add_assistance, .override = OVERRIDE_EXCEPTIONAL,
        .members = {{"mw", MEMBER_MW, AT(assistance.mw)},
                    {"price", MEMBER_NUMBER, AT(assistance.price), NAN}},
    },
    [RECORD_APPEAL] = {
        "appeal", "conservation appeal", SEQUENCE_ORDERS, SUBJECT_AREA_OR_ALL,
        .traits = TRAIT_MEASURE,
        .binds = binds_real_time, .add_overrides = add_appeal, .override = OVERRIDE_FORECAST,
        .members = {{"mw", MEMBER_MW, AT(appeal.saved_mw)}},
    },
    [RECORD_SUSPENSION] = {
        "suspension", "market suspension", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_MEASURE | TRAIT_WHOLE_DAY_AHEAD,
        .binds = binds_suspended_market, .add_overrides = add_suspension, .override = OVERRIDE_SUSPENDED,
        .members = {{"type", MEMBER_CHOICE, AT(suspension.market), .choices = markets},
                    {"price", MEMBER_NUMBER, AT(suspension.price), NAN}},
    },
    [RECORD_COMMS_OUTAGE] = {
        "comms-outage", "communications outage", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_MEASURE | TRAIT_WHOLE_DAY_AHEAD,
        .binds = binds_all, .add_overrides = add_plain, .override = OVERRIDE_COMMS_OUTAGE,
    },
    [RECORD_LOAD_CHANGE] = {
        "load-change", "change of load", SEQUENCE_ORDERS, SUBJECT_AREA_OR_ALL,
        .traits = TRAIT_DISTURBANCE,
        .binds = binds_real_time,
        .members = {{"mw", MEMBER_MW, AT(load_change.mw)},
                    {"minutes", MEMBER_MINUTES, AT(load_change.ramp_minutes)}},
    },
    [RECORD_WEATHER] = {
        "weather", "change of wind or sun", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_DISTURBANCE,
        .binds = binds_real_time,
        .members = {{"type", MEMBER_CHOICE, AT(weather.type), .choices = resource_types},
                    {"mw", MEMBER_MW, AT(weather.mw)},
                    {"minutes", MEMBER_MINUTES, AT(weather.ramp_minutes)},
                    {"share", MEMBER_NUMBER, AT(weather.share)}},
    },
    [RECORD_FAULT] = {
        "fault", "failure of a market", SEQUENCE_ORDERS, SUBJECT_RESOURCE_OR_ALL,
        .traits = TRAIT_DISTURBANCE | TRAIT_WHOLE_DAY_AHEAD,
        .binds = binds_failed_market, .add_overrides = add_plain, .override = OVERRIDE_FAULT,
        .members = {{"type", MEMBER_CHOICE, AT(fault.market), .choices = markets}},
    },
    [RECORD_FREEZE] = {
        "freeze", "telemetry freeze", SEQUENCE_ORDERS, SUBJECT_NONE,
        .traits = TRAIT_DISTURBANCE,
        .binds = binds_none,
    },
};
/* clang-format on */

_Static_assert(COUNT(record_kinds) == RECORD_KIND_COUNT, "each RecordKind needs a row in record_kinds");
_Static_assert(sizeof(Level) == sizeof(int), "members that are enums are read and written as ints");
