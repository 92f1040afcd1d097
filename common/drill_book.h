/* Finds drill files and splits their text into sections. gridcon-drill(5) has the format. */
#pragma once

#include "common/file.h"
#include "common/table.h"

typedef enum {
    DRILL_TITLE,
    DRILL_TEACHES,
    DRILL_CASE,
    DRILL_CHANGES,
    DRILL_START,
    DRILL_END,
    DRILL_SPEED,
    DRILL_SETTING_COUNT
} DrillSetting;
extern const Choice drill_settings[];

typedef enum {
    DRILL_GRID,
    DRILL_BRIEFING,
    DRILL_EVENTS,
    DRILL_OBJECTIVES,
    DRILL_REFERENCE,
    DRILL_PART_COUNT
} DrillPart;

typedef struct {
    int line;
    const char *name; /* before the = of a setting */
    const char *text; /* NULL for a setting that is not given */
} DrillLine;

typedef LIST(DrillLine) DrillLines;

typedef struct {
    DrillLine settings[DRILL_SETTING_COUNT];
    DrillLines parts[DRILL_PART_COUNT]; /* only the briefing keeps its blank lines */
} DrillText;

bool drill_split(Arena *arena, const File *file, DrillText *text, Error *error);

/* Reads a drill by its path, or by its name among the user's own drills and then the bundled ones. */
bool drill_find(Arena *arena, const char *name, File *file, Error *error);

/* Fills the table of `drill list`. A drill that cannot be read is reported in a note. */
void drill_list(Table *table, Notes *notes);
