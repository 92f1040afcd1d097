/* A horizon as a fleet on one bus, for the commitment search.
 *
 * The view is taken from a relaxed dispatch on the whole network. Each bid is shifted by how far the LMP at
 * its bus is from the mean, which stands in for congestion and losses. A resource that a limit holds back is
 * not counted on to move against it. Storage, and the awards of units that are on anyway, stay as they were.
 */
#pragma once

#include "backend/commitment/planner.h"
#include "backend/market/horizon.h"

typedef struct {
    Fleet fleet;
    LIST(int) resources; /* of the fleet's units: those that are free in some interval */
    Planner planner;
} FleetView;

/* From the horizon's last solution. Every unit of the view has a schedule that its rules allow. */
FleetView fleet_view_new(const Horizon *horizon);
