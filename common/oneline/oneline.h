/* A one-line diagram as a picture of character cells, made from the rows of the `diagram` query.
 *
 * The work has two parts. The layout places the stations, routes the links and keeps a place for each label.
 * It takes some milliseconds, and depends only on the names, the links and the room, so it never moves as
 * flows change. Painting puts the figures of now on a layout, and is quick. */
#pragma once

#include "common/table.h"
#include "common/text.h"

enum { ONELINE_USUAL_STATIONS = 14, ONELINE_MOST_STATIONS = 60 };

typedef struct {
    int x, y;
} Spot;

typedef struct {
    const char *name;
    Spot corner; /* its top left cell */
} OnelineStation;

typedef struct {
    int ends[2];      /* stations */
    LIST(Spot) route; /* from a cell of the first station to one of the second; empty if there was no room */
    int label_at;     /* the place in the route of the label's first cell, or its arrow; 0 if it has none */
    int label_side;   /* 0 if the label is in a level run; 1 or -1 if it is right or left of an upright one */
} OnelineLink;

/* Stations and links are in the order of their rows. */
typedef struct {
    LIST(OnelineStation) stations;
    LIST(OnelineLink) links;
    bool is_pocket;    /* a pocket's stations have a second line, with their generation and load */
    Spot station_size; /* in cells */
    Spot room, size;   /* the picture is larger than its room only if the stations need more */
} Oneline;

/* Returns how many stations a room shows well. */
int oneline_stations_for(Spot room, bool is_pocket);

/* A room of no height gets the height that the stations need. The layout keeps nothing of the table. */
Oneline oneline_lay_out(Arena *arena, const Table *table, Spot room);

/* Whether a layout is the one that this table and room would give. */
bool oneline_fits(const Oneline *layout, const Table *table, Spot room);

/* Returns the station that lies nearest to another in a direction, such as {1, 0}, or else that same one. */
int oneline_neighbour(const Oneline *layout, int station, Spot direction);

/* Returns the station that has a cell, or -1. */
int oneline_station_at(const Oneline *layout, Spot cell);

typedef enum { TONE_QUIET, TONE_PLAIN, TONE_STRONG, TONE_WARNING, TONE_ALARM } Tone;

typedef struct {
    uint32_t character; /* 0 for a blank */
    Tone tone;
} PictureCell;

/* The second cell of a character that takes two. */
enum { PICTURE_COVERED = 1 };

/* Returns size.y lines of size.x cells. The table must fit the layout. */
PictureCell *oneline_paint(Arena *arena, const Oneline *layout, const Table *table, bool unicode);

/* Describes the abnormal line of a row, as in "OVERLOAD L7 171%". */
const char *oneline_describe(Arena *arena, Row abnormal);
Tone oneline_tone(Row row);

/* Returns what the signs mean, in a line. */
const char *oneline_legend(const Oneline *layout);

/* Returns a sentence on the links that found no room in the picture, or NULL if all did. */
const char *oneline_omissions(Arena *arena, const Oneline *layout);

/* The whole diagram as text: the picture, the abnormal lines and the legend. */
void oneline_print(const Table *table, int width, bool unicode, Buffer *out);
