/* A horizon as a fleet on one bus, for the commitment search.
 *
 * The fleet is built from a relaxed dispatch on the whole network. Each bid is shifted by how far the LMP at
 * its bus is from the mean, which stands in for congestion and losses. A resource that a flow limit
 * constrains is not counted on to move against that limit. Storage, and the awards of units that are on
 * anyway, stay as they were in the relaxed dispatch. */
#pragma once

#include "backend/commitment/planner.h"
#include "backend/market/horizon.h"

typedef struct {
    Fleet fleet;
    /* the resource of each of the fleet's units: those free to start or stop in some interval */
    LIST(int) resources;
    Planner planner;
} SingleBusFleet;

/* Builds the fleet from the horizon's last solution. Every unit in it has at least one feasible schedule. */
SingleBusFleet single_bus_fleet_new(const Horizon *horizon);
