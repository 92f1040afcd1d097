/* The capacity that could serve load in a coming interval: what is bid or instructed, and can be running by
 * then. The network is left out. */
#pragma once

#include "backend/market/outcome.h"
#include "backend/operations/desk.h"

/* The desk as it stands at one journal entry, prepared for counting capacity over a window. */
typedef struct {
    const Case *grid; /* with the bids, forecasts and changes of weather that the desk has */
    Overrides overrides;
    Instant now;            /* a unit that is off is taken to be started at this time */
    const Outcome *present; /* says which units are off, where there is no plan; may be NULL */
} CapacitySurvey;

CapacitySurvey capacity_survey(Arena *arena, const Desk *desk, Window window, Instant now);

typedef struct {
    double mw;
    double renewable_mw; /* the wind and sun that are available, bid or not */
    double unstarted_mw; /* the part of `mw` on units that are planned off and too slow for STUC to start */
} Capacity;

/* `plan` is a run's result for the interval, or NULL. Storage, block imports and units with a daily energy
 * limit count only as far as the plan uses them. */
Capacity capacity_at(const CapacitySurvey *survey, const Outcome *plan, Window interval);

/* Returns how much more capacity there is in an interval than when the run that gave `plan` saw the desk as
 * `then`. */
double capacity_change_mw(const CapacitySurvey *now, const CapacitySurvey *then, const Outcome *plan,
                          Window interval);

/* Returns whether STUC (34.6) always looks far enough ahead to start the unit in time. */
bool capacity_starts_in_real_time(const Resource *unit);
