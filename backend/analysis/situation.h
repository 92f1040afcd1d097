/* The situation at one moment, as plain values. The alarms and the to-do list are derived from it alone. */
#pragma once

#include "backend/analysis/contingencies.h"
#include "backend/analysis/loading.h"
#include "backend/analysis/shortfall.h"
#include "backend/operations/conformance.h"

/* How far back an alarm's cause is followed. An alarm that stands for longer must be acknowledged again. */
#define SITUATION_MEMORY (4 * HOUR)

/* How far an open instruction has come. */
typedef struct {
    ReadBackStage stage;
    Conformance conformance;
    double output_mw, target_mw;
} Progress;

typedef struct {
    const Record *record;
    Progress progress;
    const char *limit_passed; /* the limits of its RMR contract that are passed, or NULL */
} OpenInstruction;

/* The recovery from the trip of a large unit: of balance in 15 minutes, or of reserve in 90 more (BAL-002).
 */
typedef struct {
    const Record *trip;
    double lost_mw;
    bool of_reserve;  /* else of balance */
    Instant due, met; /* `met` is NEVER until the recovery is complete */
} DisturbanceRecovery;

typedef LIST(DisturbanceRecovery) DisturbanceRecoveries;

/* A branch, a path or an enforced contingency limit that is exceeded now. */
typedef struct {
    int limit;
    Loading loading;
    Instant trips_at; /* when the simulated protection will open the branch, or NEVER */
} LineOverload;

typedef LIST(LineOverload) LineOverloads;

/* Load that branch outages have parted from the main grid. */
typedef struct {
    int bus; /* the one with the most load */
    int bus_count;
    double load_mw, supply_mw;
    const Record *outage; /* the last outage that parted it */
} Island;

typedef LIST(Island) Islands;

typedef struct {
    Instant time; /* of the telemetry, which is before now if that is frozen */
    double hz, ace_mw;
    Instant off_since; /* since when the frequency has been beyond its alarm band, or NEVER */
} Frequency;

/* A request for a second operator's approval that nobody has answered. */
typedef struct {
    const Annotation *request;
    Instant lapses;
} Approval;

/* A jump of RTD's system price that still holds. */
typedef struct {
    Instant at; /* the interval in which the price jumped, or NEVER if it has not */
    double from_price, price;
    const char *cause;
} PriceSpike;

typedef struct {
    const Desk *desk;
    Instant now, began;
    bool is_live;
    Run past; /* RTD's binding intervals over SITUATION_MEMORY. The last is the current one. */
    const char *market_fault;  /* why the clock has stopped or which run has failed, or NULL */
    const char *network_fault; /* why the present topology could not be factored, or NULL */
    Assessment assessment;
    Frequency frequency;
    LineOverloads overloads;
    Islands islands;
    const ContingencyAnalysis *contingencies; /* the latest, or NULL while the first is being made */
    Instant
        contingencies_time; /* of the state that they describe if that is not the present one, else NEVER */
    const char *contingencies_fault; /* why they could not be analysed, or NULL */
    PriceSpike spike;
    LIST(OpenInstruction) instructions;
    DisturbanceRecoveries recoveries;
    LIST(Approval) approvals;
} Situation;

static inline const Outcome *situation_current(const Situation *situation)
{
    return &situation->past.items[situation->past.count - 1];
}

/* Returns the limits that `flow_mw` exceeds by more than `margin_share` of the limit: every branch and path,
 * and the contingency limits that `current` enforced. None has a trip time yet. */
LineOverloads situation_overloads(Arena *arena, const GridState *state, const double *flow_mw,
                                  const Outcome *current, double margin_share);

/* Returns the islands with load that the desk's branch outages have made of `network` at `now`. */
Islands situation_islands(Arena *arena, const Network *network, const Desk *desk, const Outcome *current,
                          Instant now);

/* Returns the latest price spike in `past`, without its cause. A spike is a rise from one interval to the
 * next by price_spike_ratio and by price_spike_least. It holds for half an hour, or until the price falls
 * back. */
PriceSpike situation_price_spike(const Tariff *tariff, Run past);
