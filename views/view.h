/* A view describes a pane: which queries it shows, how their rows look, and how they fill in forms. A view
 * knows nothing of curses, HTTP or the tariff. Each pane is one file in this folder, listed in list.h. */
#pragma once

#include "common/table.h"
#include "common/text.h"
#include "views/subject.h"

/* How much a piece of text stands out. Colour marks only what is abnormal, and never without a word that says
 * the same. */
typedef enum { EMPHASIS_NONE, EMPHASIS_QUIET, EMPHASIS_STRONG, EMPHASIS_WARNING, EMPHASIS_ALARM } Emphasis;

typedef struct {
    const char *name, *title;
    int drop_order; /* on a narrow screen the highest is left out first; 0 always stays */
    bool stretches; /* the column takes the width that the others leave */
    const char *(*spell)(const char *text);
    Emphasis (*emphasis)(Row row, const char *column);
    bool hides_if_empty;
} ViewColumn;

/* One table of a pane. */
typedef struct {
    const char *title;
    const char *query;
    const char *overview_query; /* the query in the overview, if that differs */
    const char *(*follow)(
        Arena *arena,
        Row selected); /* replaces `query`: builds one from the selected row of the pane's first table */
    bool is_optional;  /* the table takes no room until it has had rows; such tables come last */
    bool has_summary;  /* the reply's first note is shown above the table */
    const char *sort;  /* the column to sort by, until the user picks another */
    const char *when_empty;
    const ViewColumn *columns; /* ends in a NULL name; the first column helps to tell the rows apart */
    Emphasis (*row_emphasis)(Row row);
    const char *(*end_command)(
        Row row); /* returns the command that takes the row's id and ends it, or NULL */
    /* Returns the query that explains a row. If this is not set, the row's subject decides. */
    const char *(*explanation)(Arena *arena, Row row);
    bool offers_commands; /* Enter runs the row's `command`, or drills down if that narrows the query */
    bool has_no_headings; /* for the small tables of the overview, whose rows explain themselves */
    bool is_diagram;      /* the rows, which are those of `diagram`, are drawn as a picture */
    /* For rows with no `command`: returns the one that Enter gives for a marked row. It may lack arguments.
     */
    const char *(*marked_command)(Arena *arena, Row row);
} ViewTable;

/* A graph over time. One column is drawn as a line, and up to two others as marks. */
typedef struct {
    const char *(*title)(Arena *arena, Row first);
    const char *legend;
    const char *line;
    struct {
        const char *column, *glyph;
        bool only_above_zero; /* the mark is drawn only above zero, and as an alarm */
    } marks[2];
    bool (*is_ahead)(Row row); /* the line is dotted over rows that are forecasts */
    Emphasis (*emphasis)(Row row, const char *column);
} Graph;

/* A command that the bottom line offers, with whatever key it has. */
typedef struct {
    const char *command, *label;
} Hint;

/* A field of a form that is being opened, with what is on screen to fill it from. */
typedef struct {
    Arena *arena;
    const char *command, *parameter;
    Row selected, status;
    Subject subject; /* of the selected row, or of the row that its table follows */
    bool is_picked;  /* the user moved the cursor to the row, rather than finding it there */
} Prefill;

enum { MOST_TABLES = 5, MOST_GRAPHS = 2, MOST_ALIASES = 2 };

typedef struct {
    const char *title;   /* the pane's one name, on its tab, in the picker, in help and in the manual */
    const char *name;    /* the title in lower case with hyphens, as keymaps and `open` write it */
    const char *summary; /* says in the pane picker what the pane shows */
    const char *aliases[MOST_ALIASES];    /* earlier names, which are still accepted but never shown */
    const ViewTable *tables[MOST_TABLES]; /* the overview shows only the first */
    const ViewTable *brief;               /* if set, the overview shows this table instead */
    const char *chart_query;              /* the query of its graphs, if it has any */
    const char
        *charted_column; /* if set, the selected row's text in this column is appended to chart_query */
    const Graph *graphs[MOST_GRAPHS];
    const Hint *hints;  /* ends in a NULL command */
    int overview_hints; /* how many of those hints the overview offers */
    const char *(*prefill)(
        const Prefill *field); /* returns the text that a form's field starts with, or NULL */
} View;
