/* The place in the network that a request names, on which the station view and the diagram are centred. */
#pragma once

#include "backend/handlers/call.h"

/* A bus, the bus of a resource, or a branch or path with the bus that its flow arrives at. */
typedef struct {
    int bus;   /* -1 if the request names nothing */
    int limit; /* -1 unless it names a branch or a path */
} Place;

/* Reads the operand `name`, or --line, or --resource. */
bool place_from_request(const Call *call, const FlowsNow *flows, Place *place);
Place place_of_line(const Call *call, const FlowsNow *flows, int limit);

/* Returns what the units at a bus give together. */
double place_generation_mw(const FlowsNow *flows, int bus);

static inline double place_lmp(const FlowsNow *flows, int bus)
{
    return flows->current->lmp[flows->state.network->grid->areas.count + bus];
}
