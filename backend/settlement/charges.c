/* The code, name and tariff section of each charge, and the time that one of its lines covers. */
#include "backend/settlement/charges.h"

const ChargeName charges[CHARGE_COUNT] = {
    [CHARGE_DAM_ENERGY] = {"6011", "Day-ahead energy", "11.2.1"},
    [CHARGE_DAM_CONGESTION] = {"crr-balance", "Day-ahead congestion rent", "11.2.4.1"},
    [CHARGE_CRR_CLEARING] = {"crr-clearing", "Clearing of the CRR balancing account", "11.2.4.4.1"},
    [CHARGE_LOSS_SURPLUS] = {"loss-surplus", "Day-ahead marginal loss surplus", "11.2.1.6"},
    [CHARGE_FMM_OPTIMAL] = {"6460", "FMM optimal energy", "11.5.1.1"},
    [CHARGE_FMM_MIN_LOAD] = {"6460", "FMM minimum load energy", "11.5.1.1"},
    [CHARGE_FMM_EXCEPTIONAL] = {"6460", "FMM exceptional dispatch energy", "11.5.6"},
    [CHARGE_FMM_DERATE] = {"6460", "FMM derate energy", "11.5.1.1"},
    [CHARGE_FMM_PUMPING] = {"6460", "FMM pumping energy", "11.5.1.1"},
    [CHARGE_FMM_ASSISTANCE] = {"6460", "FMM emergency assistance", "11.5.8.1"},
    [CHARGE_RTD_OPTIMAL] = {"6470", "RTD optimal energy", "11.5.1.2"},
    [CHARGE_RTD_MIN_LOAD] = {"6470", "RTD minimum load energy", "11.5.1.2"},
    [CHARGE_RTD_EXCEPTIONAL] = {"6470", "RTD exceptional dispatch energy", "11.5.6"},
    [CHARGE_RTD_DERATE] = {"6470", "RTD derate energy", "11.5.1.2"},
    [CHARGE_RTD_PUMPING] = {"6470", "RTD pumping energy", "11.5.1.2"},
    [CHARGE_RTD_ASSISTANCE] = {"6470", "RTD emergency assistance", "11.5.8.1"},
    [CHARGE_RTD_RESIDUAL] = {"6470", "RTD residual energy", "11.5.5"},
    [CHARGE_UNINSTRUCTED] = {"6475", "Uninstructed energy", "11.5.2"},
    [CHARGE_DEMAND] = {"6475", "Real-time demand", "11.5.2.2"},
    [CHARGE_UNACCOUNTED] = {"6474", "Unaccounted-for energy", "11.5.3"},
    [CHARGE_CONGESTION_OFFSET] = {"6774", "Real-time congestion offset", "11.5.4.2"},
    [CHARGE_LOSS_OFFSET] = {"loss-offset", "Real-time marginal loss offset", "11.5.4.2"},
    [CHARGE_IMBALANCE_OFFSET] = {"6477", "Real-time imbalance energy offset", "11.5.4.2"},
    [CHARGE_EMERGENCY_EXCESS] = {"6482", "Excess cost payment, emergency", "11.5.6.1.1"},
    [CHARGE_ASSISTANCE_EXCESS] = {"6482", "Excess cost payment, assistance", "11.5.8.1"},
    [CHARGE_EXCESS_FIRST_TIER] = {"6486", "Excess cost, by deviation", "11.5.6.2.5.2"},
    [CHARGE_EXCESS_SECOND_TIER] = {"6486", "Excess cost, by demand", "11.5.6.2.5.2"},
    [CHARGE_MODELING_EXCESS] = {"6488", "Exceptional dispatch uplift", "11.5.6.2.3"},
    [CHARGE_MODELING_COST] = {"6489", "Exceptional dispatch uplift allocation", "11.5.6.2.5.1"},
    [CHARGE_RMR_ENERGY] = {"rmr", "RMR contract energy", "zonal 31.1.2"},
    [CHARGE_RMR_CREDIT] = {"rmr", "RMR market revenue given back", "zonal 31.1.2"},
    [CHARGE_RMR_START] = {"rmr", "RMR start", "zonal 31.1.2"},
    [CHARGE_RMR_AVAILABILITY] = {"rmr", "RMR availability", "zonal 31.1.2"},
    [CHARGE_RMR_UNDELIVERED] = {"rmr", "RMR energy not delivered", "zonal 31.1.2"},
    [CHARGE_RMR_COST] = {"rmr-charge", "RMR charge to the utility", "zonal 30.6.1.2"},
    [CHARGE_IFM_RECOVERY] = {"6630", "IFM bid cost recovery", "11.8.2"},
    [CHARGE_IFM_UPLIFT] = {"ifm-uplift", "IFM bid cost uplift", "11.8.6"},
    [CHARGE_RUC_RECOVERY] = {"6620", "RUC bid cost recovery", "11.8.3"},
    [CHARGE_RUC_UPLIFT] = {"ruc-uplift", "RUC bid cost uplift", "11.8.6"},
    [CHARGE_RTM_RECOVERY] = {"6620", "Real-time bid cost recovery", "11.8.4"},
    [CHARGE_RTM_UPLIFT] = {"6678", "Real-time bid cost uplift", "11.8.6.6"},
    [CHARGE_DAM_REG_UP] = {"reg-up", "Regulation up, day-ahead", "11.10.1"},
    [CHARGE_DAM_SPIN] = {"spin", "Spinning reserve, day-ahead", "11.10.1"},
    [CHARGE_DAM_NON_SPIN] = {"non-spin", "Non-spinning reserve, day-ahead", "11.10.1"},
    [CHARGE_DAM_REG_DOWN] = {"reg-down", "Regulation down, day-ahead", "11.10.1"},
    [CHARGE_FMM_REG_UP] = {"reg-up", "Regulation up, FMM", "11.10.1.3"},
    [CHARGE_FMM_SPIN] = {"spin", "Spinning reserve, FMM", "11.10.1.3"},
    [CHARGE_FMM_NON_SPIN] = {"non-spin", "Non-spinning reserve, FMM", "11.10.1.3"},
    [CHARGE_FMM_REG_DOWN] = {"reg-down", "Regulation down, FMM", "11.10.1.3"},
    [CHARGE_NO_PAY_REG_UP] = {"no-pay", "Regulation up, rescinded", "11.10.9"},
    [CHARGE_NO_PAY_SPIN] = {"no-pay", "Spinning reserve, rescinded", "11.10.9"},
    [CHARGE_NO_PAY_NON_SPIN] = {"no-pay", "Non-spinning reserve, rescinded", "11.10.9"},
    [CHARGE_NO_PAY_REG_DOWN] = {"no-pay", "Regulation down, rescinded", "11.10.9"},
    [CHARGE_OBLIGATION_REG_UP] = {"obligation", "Regulation up obligation", "11.10.2"},
    [CHARGE_OBLIGATION_SPIN] = {"obligation", "Spinning reserve obligation", "11.10.2"},
    [CHARGE_OBLIGATION_NON_SPIN] = {"obligation", "Non-spinning reserve obligation", "11.10.2"},
    [CHARGE_OBLIGATION_REG_DOWN] = {"obligation", "Regulation down obligation", "11.10.2"},
    [CHARGE_SERVICE_NEUTRALITY] = {"as-neutrality", "Ancillary service neutrality", "11.10.2"},
    [CHARGE_RUC_AVAILABILITY] = {"ruc", "RUC availability", "11.2.2"},
    [CHARGE_RUC_NO_PAY] = {"no-pay", "RUC availability, rescinded", "11.2.2"},
    [CHARGE_RUC_COST] = {"ruc-cost", "RUC availability cost", "11.8.6"},
    [CHARGE_FLEX_RAMP] = {"flex-ramp", "Flexible ramp", "11.25.1"},
    [CHARGE_FLEX_NO_PAY] = {"no-pay", "Flexible ramp, rescinded", "11.25.2"},
    [CHARGE_FLEX_DEMAND_COST] = {"flex-cost", "Flexible ramp cost, by demand", "11.25.3"},
    [CHARGE_FLEX_SUPPLY_COST] = {"flex-cost", "Flexible ramp cost, by deviation", "11.25.3"},
    [CHARGE_ROUNDING] = {"rounding", "Rounding to the cent", "11.29"},
    [CHARGE_DAM_VIRTUAL] = {"6013", "Day-ahead virtual energy", "11.3"},
    [CHARGE_RTM_VIRTUAL] = {"6473", "Real-time virtual energy", "11.3"},
    [CHARGE_VIRTUAL_OFFSET] = {"6477", "Real-time offset of virtual energy", "11.5.4.2"},
    [CHARGE_DAM_RIGHT_CREDIT] = {"right-credit", "Day-ahead credit for an ETC or TOR", "11.2.1.5"},
    [CHARGE_CRR] = {"crr", "CRR payment or charge", "11.2.4"},
    [CHARGE_TRADE] = {"trade", "Inter-SC trade of energy", "11.9"},
    [CHARGE_MSS_NET] = {"mss-net", "MSS net settlement, day-ahead", "11.2.3"},
    [CHARGE_MSS_PENALTY] = {"mss-penalty", "MSS load following deviation", "4.9.9.2"},
    [CHARGE_MSS_PENALTY_SHARE] = {"mss-penalty", "MSS deviation penalties, shared", "4.9.9.2"},
    [CHARGE_SURCHARGE] = {"ra-surcharge", "Capacity surcharge", "40.5.4"},
    [CHARGE_SURCHARGE_SHARE] = {"ra-surcharge", "Capacity surcharges, shared", "40.5.4"},
    [CHARGE_MILEAGE] = {"mileage", "Regulation mileage", "8.2.3.1"},
    [CHARGE_MILEAGE_COST] = {"mileage-cost", "Regulation mileage cost", "8.2.3.1"},
    [CHARGE_REVERSAL] = {"reversal", "Day-ahead intertie schedule reversed untagged", "11.32"},
    [CHARGE_SAME_AREA] = {"same-area", "Import repriced to its export", "11.33"},
    [CHARGE_PRACTICE_SHARE] = {"intertie-share", "Intertie charges, shared", "11.32"},
    [CHARGE_DECLINE_MEMO] = {"memo", "Decline potential, for the month", "11.31"},
    [CHARGE_PIRP_FORECAST_MEMO] = {"memo", "PIRP forecast, for the month", "11.12.1"},
    [CHARGE_PIRP_METER_MEMO] = {"memo", "PIRP output, for the month", "11.12.1"},
    [CHARGE_DAM_USAGE] = {"usage", "Day-ahead usage charge", "zonal 27.1.2"},
    [CHARGE_HOUR_USAGE] = {"usage", "Hour-ahead usage charge", "zonal 27.1.2"},
    [CHARGE_FTR] = {"ftr", "Usage charges paid to an FTR", "zonal 36.6"},
    [CHARGE_USAGE_REVENUE] = {"usage-revenue", "Usage charges paid to the owner", "zonal 27.1.2"},
    [CHARGE_DAM_TIE_SERVICES] = {"tie-congestion", "Day-ahead congestion on imported services",
                                 "11.10.1.2.1"},
    [CHARGE_FMM_TIE_SERVICES] = {"tie-congestion", "FMM congestion on imported services", "11.10.1.2.1"},
    [CHARGE_TIE_SERVICES_SHARE] = {"tie-share", "Congestion on imported services, shared", "11.5.4.2"},
    [CHARGE_RTM_RIGHT_CREDIT] = {"6788", "Real-time credit for an ETC or TOR", "11.5.7"},
    [CHARGE_RTM_MSS_NET] = {"mss-net", "MSS net settlement, real-time", "11.5.1"},
    [CHARGE_LOSS_OBLIGATION] = {"gmm", "Transmission loss obligation", "zonal 27.2.1"},
    [CHARGE_REDISPATCH] = {"redispatch", "Intra-zonal redispatch", "zonal 27.1.1.6"},
    [CHARGE_GRID_OPERATIONS] = {"grid-operations", "Grid operations charge", "zonal 27.1.3"},
    [CHARGE_REGULATION_ENERGY] = {"6470", "Regulation energy", "11.5.1.2"},
    [CHARGE_STANDARD_RAMP] = {"standard-ramp", "Standard ramping energy", "11.5.1.2"},
    [CHARGE_CRR_ADJUSTMENT] = {"crr-adjustment", "CRR revenue taken back", "11.2.4.6"},
    [CHARGE_IMPORT_DECLINE] = {"decline", "Monthly decline charge, imports", "11.31.1"},
    [CHARGE_EXPORT_DECLINE] = {"decline", "Monthly decline charge, exports", "11.31.2"},
    [CHARGE_DECLINE_SHARE] = {"decline-share", "Decline charges, shared", "11.31"},
    [CHARGE_PIRP] = {"pirp", "PIRP monthly resettlement", "11.12.1"},
    [CHARGE_PIRP_SHARE] = {"pirp-share", "PIRP resettlement, shared", "11.12.2"},
    [CHARGE_DEFAULT] = {"default", "Payment in default", "11.29.17"},
    [CHARGE_DEFAULT_SHARE] = {"default-share", "Payment default, shared", "11.29.17"},
    [CHARGE_AUCTION] = {"ftr-auction", "FTR auction", "zonal 36.4"},
    [CHARGE_COST_CLAIM] = {"cost-claim", "Fuel cost verified after the market", "30.12"},
    [CHARGE_COST_CLAIM_SHARE] = {"cost-claim", "Verified fuel cost, shared", "30.12"},

};

static bool is_between(Charge charge, Charge first, Charge last)
{
    return charge >= first && charge <= last;
}

bool charge_needs_day(Charge charge)
{
    return charge == CHARGE_CRR_CLEARING || charge == CHARGE_ROUNDING || charge >= CHARGE_CRR_ADJUSTMENT ||
           is_between(charge, CHARGE_IFM_RECOVERY, CHARGE_RTM_UPLIFT);
}

Instant charge_length(Charge charge)
{
    if (charge == CHARGE_CRR_CLEARING || charge == CHARGE_IFM_RECOVERY || charge == CHARGE_RUC_RECOVERY ||
        charge == CHARGE_RTM_RECOVERY || charge >= CHARGE_CRR_ADJUSTMENT)
        return FULL_DAY + HOUR;
    if (is_between(charge, CHARGE_FMM_REG_UP, CHARGE_FMM_REG_DOWN) || charge == CHARGE_FLEX_RAMP)
        return 15 * MINUTE;
    bool is_interval = is_between(charge, CHARGE_FMM_OPTIMAL, CHARGE_RMR_COST) ||
                       is_between(charge, CHARGE_NO_PAY_REG_UP, CHARGE_NO_PAY_REG_DOWN) ||
                       charge == CHARGE_RUC_NO_PAY || charge >= CHARGE_RTM_RIGHT_CREDIT ||
                       charge == CHARGE_FLEX_NO_PAY;
    return is_interval ? 5 * MINUTE : HOUR;
}
