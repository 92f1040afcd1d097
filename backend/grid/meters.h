/* Meters and their readings. The meters are numbered: first each resource, and then each area's load. */
#pragma once

#include "backend/grid/case.h"

enum { NO_METER = -1 };

static inline int meter_count(const Case *grid)
{
    return grid->resources.count + grid->areas.count;
}

static inline int meter_of_area(const Case *grid, int area)
{
    return grid->resources.count + area;
}

/* An area's meter goes by the name of its LAP. */
static inline const char *meter_name(const Case *grid, int meter)
{
    return meter < grid->resources.count ? grid->resources.items[meter].name
                                         : grid->node_names.list.items[meter - grid->resources.count];
}

/* Returns the node at which a meter's energy is priced. */
static inline int meter_node(const Case *grid, int meter)
{
    return meter < grid->resources.count ? grid->areas.count + grid->resources.items[meter].bus
                                         : meter - grid->resources.count;
}

static inline int meter_sc(const Case *grid, int meter)
{
    return names_find(&grid->sc_names, meter < grid->resources.count
                                           ? grid->resources.items[meter].sc
                                           : grid->areas.items[meter - grid->resources.count].sc);
}

/* Whether a resource generates within an area, for that area's own coordinator. */
static inline bool meter_is_within(const Case *grid, int resource, int area)
{
    const Resource *unit = &grid->resources.items[resource];
    return case_area_of(grid, resource) == area && !resource_is_intertie(unit) &&
           text_same(unit->sc, grid->areas.items[area].sc);
}

/* Returns a meter's resource, or NULL if the meter is an area's. */
const Resource *meter_resource(const Case *grid, int meter);

/* Finds a meter by the name of a resource, of a LAP, or of the LAP's area. */
bool meter_named(const Case *grid, const char *name, int *meter, Error *error);

/* Why a figure is not simply as it was published or metered. The values are stored, and the highest counts.
 */
typedef enum {
    QUALITY_PLAIN,
    QUALITY_ADMINISTRATIVE,
    QUALITY_SUBMITTED,
    QUALITY_CORRECTED,
    QUALITY_ESTIMATED
} Quality;

/* Returns the word for a quality, or NULL for QUALITY_PLAIN. */
const char *quality_word(Quality quality);

/* Five minutes of readings, by meter: the mean MW that a resource gave, or that an area took. */
typedef struct {
    double *mw;
    unsigned char *quality;
} Readings;

/* A reading that a coordinator has submitted. NAN marks it as missing. */
typedef struct {
    Instant start;
    int meter;
    double mwh;
} Reading;

typedef LIST(Reading) ReadingList;
