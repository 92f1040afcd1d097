/* The tariff's numbers, and the assumed ones beside them. A case overrides any of them under [tariff]. */
#pragma once

#include "common/error.h"
#include "common/text.h"

#define NOMINAL_HZ 60.0

typedef struct {
    /* Bids, in $/MWh. */
    double energy_bid_cap, hard_energy_bid_cap, energy_bid_floor, capacity_bid_cap;
    double competitive_lmp_parameter, min_load_hard_cap;
    double rdrr_floor_share, bid_segments;
    double dam_close_minutes, dam_open_days, rtm_close_minutes; /* before the day, or the hour */

    /* What a resource may register. */
    double ramp_segments, ramp_segment_ratio;
    double cog_range_mw, cog_range_share;

    /* Reference levels. */
    double deb_adder_share, deb_adder_cap, proxy_bid_share, registered_cost_share, reasonableness_share;
    double ghg_allowance_price, grid_management_charge, bid_segment_fee;

    /* Instructions. */
    double tolerance_mw, tolerance_share;
    double read_back_minutes, outage_notice_minutes, non_compliant_intervals, rmr_option_minutes;
    double unit_outage_report_minutes, branch_outage_report_minutes;
    double approval_minutes, longest_shelving_minutes;
    double rotation_minutes, longest_outage_minutes, appeal_load_share;
    double flex_alert_margin, price_spike_ratio, price_spike_least, live_overload_share,
        severe_contingency_percent;
    double balance_recovery_minutes, reserve_recovery_minutes, old_telemetry_seconds, frequency_alarm_hz,
        telemetry_fade_minutes;

    /* Penalties: what a scheduling run pays to relax each constraint, in $/MWh under the soft cap. */
    double power_balance_penalty;
    double ruc_energy_share, ruc_short_start_share, ruc_similar_days, ruc_intermittent_share,
        standard_ramp_minutes;
    double ifm_transmission_penalty, ruc_transmission_penalty, rtm_transmission_penalty;
    double rmr_penalty, tor_penalty, etc_penalty, must_take_penalty, day_ahead_schedule_penalty;
    double self_schedule_penalty, hourly_block_penalty, demand_penalty, export_penalty;
    double award_penalty, flexible_ramp_penalty, holdback_penalty;

    /* Requirements. */
    double reserve_minutes, storage_reserve_minutes;
    double reserve_load_share, reserve_generation_share, spin_share;
    double regulation_load_share, flexible_ramp_load_share;

    /* Scarcity prices, as shares of the cap in force. Non-spin and regulation down rise in two steps. */
    double reg_up_scarcity, spin_scarcity, regional_scarcity;
    double first_scarcity, second_scarcity, third_scarcity;
    double non_spin_first_mw, non_spin_second_mw, reg_down_first_mw, reg_down_second_mw;

    /* Settlement. */
    double persistent_intervals, persistent_share;
    double flexible_ramp_price_cap, flexible_ramp_energy_share, flexible_ramp_demand_share;

    /* Mitigation, and the designation of paths. */
    double pivotal_start_minutes, mitigated_storage_mw, supplemental_notice_days;
    double designation_days, designation_hours, designation_share;

    /* Virtual bids, CRRs, metered subsystems and mileage. */
    double position_limit_share, intertie_position_share, least_virtual_step_mw;
    double crr_impact_share, crr_first_peak_hour, crr_last_peak_hour;
    double mss_band_share, mss_short_share, mileage_multiplier, mileage_bid_cap;

    /* Interties. */
    double block_ramp_minutes, decline_share, decline_mwh, decline_least_price, decline_price_share;

    /* Resource adequacy. */
    double long_start_minutes, reserve_sharing_share, reserve_replacement_share;
    double day_ahead_surcharge_share, real_time_surcharge_share;

    /* Payment defaults. */
    double default_look_back_days, default_receivable_share, default_billed_share, default_loss_percent;

    /* The zonal market. */
    double balance_tolerance_mw, usage_charge_floor, usage_charge_ceiling, usage_charge_adder;
    double administrative_price, least_auction_price, auction_price_step;
    double least_meter_multiplier, most_meter_multiplier;

    double shift_factor_threshold;
    double day_ahead_demand_share; /* of the forecast, self-scheduled where there is no demand bid */
    double disturbance_least_mw;
    double extremely_long_start_minutes;
    double waiver_lead_minutes;
    double dam_lead_seconds, fmm_lead_seconds, rtd_lead_seconds; /* from publication to the first interval */

    /* The simulated grid. With a seed of 0 it follows its dispatch exactly, and the rest do not count. */
    double seed;
    double load_error_share, wind_error_share, unit_lag_seconds, start_failure_share, misread_share,
        misread_minutes;
    double shed_minutes, pickup_share, pickup_minutes;
    double frequency_response_share, regulated_share, relay_hz, relay_minutes, relay_share,
        overload_trip_minutes, overload_trip_share, lost_load_price;
} Tariff;

Tariff tariff_defaults(void);

/* Sets a parameter by name. Fails if there is no such parameter or the value is out of its range. */
bool tariff_set(Tariff *tariff, const char *name, double value, Error *error);

/* Works as tariff_set, but accepts only the parameters of the simulated grid. */
bool tariff_set_simulated(Tariff *tariff, const char *name, double value, Error *error);

/* Adds a line "name = value" for each parameter that is not at its default. */
void tariff_print_changes(const Tariff *tariff, Buffer *out);
