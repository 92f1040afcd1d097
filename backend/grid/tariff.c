/* The table of tariff parameters, with each one's default and range. gridcon-case(5) lists them. */
#include "backend/grid/tariff.h"

#include <math.h>

#include "common/names.h"
#include "common/number.h"

typedef struct {
    const char *name;
    size_t offset;
    double standard, least, most;
} TariffParameter;

#define FIELD(name) #name, offsetof(Tariff, name)

/* docs/tariff.md gives the basis of each default. The parameters of the simulated grid come last, from `seed`
 * on. */
static const TariffParameter parameters[] = {
    {FIELD(energy_bid_cap), 1000, 1, 1e5},
    {FIELD(hard_energy_bid_cap), 2000, 1, 1e5},
    {FIELD(energy_bid_floor), -150, -1e5, 0},
    {FIELD(capacity_bid_cap), 250, 0, 1e5},
    {FIELD(competitive_lmp_parameter), 0.001, 0, 100},
    {FIELD(min_load_hard_cap), 2000, 1, 1e5},
    {FIELD(rdrr_floor_share), 0.95, 0, 1},
    {FIELD(bid_segments), 10, 1, 1000},
    {FIELD(dam_close_minutes), 840, 0, 2880},
    {FIELD(dam_open_days), 7, 1, 3660},
    {FIELD(rtm_close_minutes), 75, 0, 600},
    {FIELD(ramp_segments), 4, 1, 100},
    {FIELD(ramp_segment_ratio), 10, 1, 1000},
    {FIELD(cog_range_mw), 3, 0, 1e4},
    {FIELD(cog_range_share), 0.05, 0, 1},
    {FIELD(deb_adder_share), 0.1, 0, 1},
    {FIELD(deb_adder_cap), 100, 0, 1e5},
    {FIELD(proxy_bid_share), 1.25, 1, 10},
    {FIELD(registered_cost_share), 1.5, 1, 10},
    {FIELD(reasonableness_share), 1.1, 1, 10},
    {FIELD(ghg_allowance_price), 0, 0, 1e4},
    {FIELD(grid_management_charge), 0, 0, 100},
    {FIELD(bid_segment_fee), 0, 0, 100},
    {FIELD(tolerance_mw), 5, 0, 1e4},
    {FIELD(tolerance_share), 0.03, 0, 1},
    {FIELD(read_back_minutes), 5, 0, 600},
    {FIELD(outage_notice_minutes), 30, 0, 1440},
    {FIELD(rotation_minutes), 60, 0, 1440},
    {FIELD(longest_outage_minutes), 90, 1, 1440},
    {FIELD(appeal_load_share), 0.02, 0, 1},
    {FIELD(flex_alert_margin), 1.5, 0, 100},
    {FIELD(price_spike_ratio), 2, 1, 1000},
    {FIELD(price_spike_least), 100, 0, 1e6},
    {FIELD(severe_contingency_percent), 125, 100, 1e6},
    {FIELD(live_overload_share), 0.02, 0, 1},
    {FIELD(unit_outage_report_minutes), 60, 0, 1440},
    {FIELD(branch_outage_report_minutes), 30, 0, 1440},
    {FIELD(approval_minutes), 15, 1, 1440},
    {FIELD(longest_shelving_minutes), 480, 0, 10080},
    {FIELD(balance_recovery_minutes), 15, 5, 120},
    {FIELD(reserve_recovery_minutes), 90, 5, 120},
    {FIELD(old_telemetry_seconds), 120, 1, 86400},
    {FIELD(frequency_alarm_hz), 0.15, 0.001, 3},
    {FIELD(telemetry_fade_minutes), 120, 5, 1440},
    {FIELD(non_compliant_intervals), 2, 0, 288},
    {FIELD(rmr_option_minutes), 180, 0, 1440},
    {FIELD(power_balance_penalty), 10000, 1, 1e6},
    {FIELD(ifm_transmission_penalty), 5000, 1, 1e6},
    {FIELD(ruc_energy_share), 0, 0, 10},
    {FIELD(ruc_short_start_share), 1, 0, 1},
    {FIELD(ruc_similar_days), 0, 0, 60},
    {FIELD(ruc_intermittent_share), 0, 0, 1},
    {FIELD(standard_ramp_minutes), 0, 0, 60},
    {FIELD(ruc_transmission_penalty), 1250, 1, 1e6},
    {FIELD(rtm_transmission_penalty), 1500, 1, 1e6},
    {FIELD(rmr_penalty), 6000, 1, 1e6},
    {FIELD(tor_penalty), 5900, 1, 1e6},
    {FIELD(etc_penalty), 5500, 1, 1e6},
    {FIELD(must_take_penalty), 1350, 1, 1e6},
    {FIELD(day_ahead_schedule_penalty), 1200, 1, 1e6},
    {FIELD(self_schedule_penalty), 1100, 1, 1e6},
    {FIELD(hourly_block_penalty), 1050, 1, 1e6},
    {FIELD(demand_penalty), 1800, 1, 1e6},
    {FIELD(export_penalty), 1050, 1, 1e6},
    {FIELD(award_penalty), 700, 1, 1e6},
    {FIELD(flexible_ramp_penalty), 60, 0, 1e6},
    {FIELD(holdback_penalty), 300, 0, 1e6},
    {FIELD(reserve_minutes), 10, 1, 60},
    {FIELD(storage_reserve_minutes), 30, 0, 240},
    {FIELD(reserve_load_share), 0.03, 0, 1},
    {FIELD(reserve_generation_share), 0.03, 0, 1},
    {FIELD(spin_share), 0.5, 0, 1},
    {FIELD(regulation_load_share), 0.01, 0, 1},
    {FIELD(flexible_ramp_load_share), 0.01, 0, 1},
    {FIELD(reg_up_scarcity), 0.2, 0, 1},
    {FIELD(spin_scarcity), 0.1, 0, 1},
    {FIELD(regional_scarcity), 0.1, 0, 1},
    {FIELD(first_scarcity), 0.5, 0, 1},
    {FIELD(second_scarcity), 0.6, 0, 1},
    {FIELD(third_scarcity), 0.7, 0, 1},
    {FIELD(non_spin_first_mw), 70, 0, 1e6},
    {FIELD(non_spin_second_mw), 210, 0, 1e6},
    {FIELD(reg_down_first_mw), 32, 0, 1e6},
    {FIELD(reg_down_second_mw), 84, 0, 1e6},
    {FIELD(position_limit_share), 1, 0, 100},
    {FIELD(intertie_position_share), 0, 0, 1},
    {FIELD(crr_impact_share), 0.1, 0, 1},
    {FIELD(mss_band_share), 0.03, 0, 1},
    {FIELD(mss_short_share), 2, 0, 10},
    {FIELD(decline_share), 0.1, 0, 1},
    {FIELD(decline_mwh), 300, 0, 1000000},
    {FIELD(decline_least_price), 10, 0, 10000},
    {FIELD(mileage_multiplier), 3, 0, 100},
    {FIELD(mileage_bid_cap), 50, 0, 10000},
    {FIELD(reserve_sharing_share), 1.15, 1, 2},
    {FIELD(default_look_back_days), 90, 1, 400},
    {FIELD(balance_tolerance_mw), 2, 0, 1000},
    {FIELD(usage_charge_floor), 30, 0, 500},
    {FIELD(usage_charge_ceiling), 250, 0, 500},
    {FIELD(usage_charge_adder), 0, 0, 99},
    {FIELD(least_meter_multiplier), 0.8, 0, 1},
    {FIELD(most_meter_multiplier), 1.1, 1, 2},
    {FIELD(administrative_price), 250, 0, 100000},
    {FIELD(auction_price_step), 0.1, 0, 10},
    {FIELD(least_virtual_step_mw), 1, 0, 1000},
    {FIELD(supplemental_notice_days), 7, 0, 366},
    {FIELD(long_start_minutes), 300, 0, 1e5},
    {FIELD(block_ramp_minutes), 20, 1, 60},
    {FIELD(pivotal_start_minutes), 60, 0, 1440},
    {FIELD(mitigated_storage_mw), 5, 0, 1e6},
    {FIELD(designation_days), 60, 1, 3660},
    {FIELD(designation_hours), 10, 1, 1e5},
    {FIELD(designation_share), 0.75, 0, 1},
    {FIELD(crr_first_peak_hour), 7, 1, 24},
    {FIELD(crr_last_peak_hour), 22, 1, 24},
    {FIELD(decline_price_share), 0.5, 0, 10},
    {FIELD(day_ahead_surcharge_share), 3, 0, 100},
    {FIELD(real_time_surcharge_share), 2, 0, 100},
    {FIELD(reserve_replacement_share), 1.07, 1, 2},
    {FIELD(default_receivable_share), 0.2, 0, 0.5},
    {FIELD(default_billed_share), 0.3, 0, 0.5},
    {FIELD(default_loss_percent), 3, 0, 100},
    {FIELD(least_auction_price), 100, 0, 1e6},
    {FIELD(persistent_intervals), 7, 1, 25},
    {FIELD(persistent_share), 0.1, 0, 1},
    {FIELD(flexible_ramp_price_cap), 800, 0, 1e5},
    {FIELD(flexible_ramp_energy_share), 0.75, 0, 1},
    {FIELD(flexible_ramp_demand_share), 0.75, 0, 1},
    {FIELD(shift_factor_threshold), 0.02, 0, 0.2},
    {FIELD(day_ahead_demand_share), 1, 0, 2},
    {FIELD(disturbance_least_mw), 300, 0, 1e6},
    {FIELD(extremely_long_start_minutes), 1080, 660, 1e5},
    {FIELD(dam_lead_seconds), 39600, 7200, 72000},
    {FIELD(waiver_lead_minutes), 120, 120, 1200},
    {FIELD(fmm_lead_seconds), 1350, 0, 3600},
    {FIELD(rtd_lead_seconds), 150, 0, 900},
    {FIELD(seed), 0, 0, 1e9},
    {FIELD(load_error_share), 0.004, 0, 0.2},
    {FIELD(wind_error_share), 0.04, 0, 1},
    {FIELD(unit_lag_seconds), 60, 0, 240},
    {FIELD(start_failure_share), 0.04, 0, 1},
    {FIELD(misread_share), 0.15, 0, 1},
    {FIELD(misread_minutes), 3, 0, 60},
    {FIELD(shed_minutes), 6, 0, 60},
    {FIELD(pickup_share), 0.25, 0, 2},
    {FIELD(pickup_minutes), 30, 1, 240},
    {FIELD(frequency_response_share), 0.006, 0.0001, 1},
    {FIELD(regulated_share), 0.85, 0, 1},
    {FIELD(relay_hz), 59.5, 50, 60},
    {FIELD(relay_minutes), 2, 0, 10},
    {FIELD(relay_share), 0.05, 0.001, 1},
    {FIELD(overload_trip_minutes), 25, 1, 240},
    {FIELD(overload_trip_share), 1.05, 1, 2},
    {FIELD(lost_load_price), 5000, 0, 1e6},
};

static double *field_of(Tariff *tariff, const TariffParameter *parameter)
{
    return (double *)((char *)tariff + parameter->offset);
}

Tariff tariff_defaults(void)
{
    Tariff tariff = {0};
    for (int i = 0; i < COUNT(parameters); i++)
        *field_of(&tariff, &parameters[i]) = parameters[i].standard;
    return tariff;
}

static bool set_from(int first, Tariff *tariff, const char *name, double value, Error *error)
{
    Choice names[COUNT(parameters) + 1] = {0};
    int found = 0;
    for (int i = first; i < COUNT(parameters); i++)
        names[i - first].word = parameters[i].name;
    if (!choice_require(names, first ? "parameter of the simulated grid" : "tariff parameter", name, &found,
                        error))
        return false;
    const TariffParameter *parameter = &parameters[first + found];
    if (value < parameter->least || value > parameter->most)
        return FAIL(error, "%s must be from %s to %s", parameter->name,
                    parameter->least == floor(parameter->least) ? number_mw(parameter->least).text
                                                                : number_exact(parameter->least).text,
                    parameter->most == floor(parameter->most) ? number_mw(parameter->most).text
                                                              : number_exact(parameter->most).text);
    *field_of(tariff, parameter) = value;
    return true;
}

bool tariff_set(Tariff *tariff, const char *name, double value, Error *error)
{
    return set_from(0, tariff, name, value, error);
}

bool tariff_set_simulated(Tariff *tariff, const char *name, double value, Error *error)
{
    int first = 0;
    while (parameters[first].offset != offsetof(Tariff, seed))
        first++;
    return set_from(first, tariff, name, value, error);
}

void tariff_print_changes(const Tariff *tariff, Buffer *out)
{
    Tariff values = *tariff;
    for (int i = 0; i < COUNT(parameters); i++) {
        double value = *field_of(&values, &parameters[i]);
        if (value != parameters[i].standard)
            buffer_printf(out, "%s = %s\n", parameters[i].name, number_exact(value).text);
    }
}
