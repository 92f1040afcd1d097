/* A pane: which queries it shows, how their rows look, and which forms it opens. A view knows nothing of
 * curses, HTTP or the tariff. */
#pragma once

#include "common/table.h"
#include "common/text.h"

/* Normal is quiet. Colour marks only what is abnormal, and a word always says the same thing. */
typedef enum { EMPHASIS_NONE, EMPHASIS_QUIET, EMPHASIS_STRONG, EMPHASIS_WARNING, EMPHASIS_ALARM } Emphasis;

typedef struct {
    const char *name, *title;
    int drop_order; /* where room is short, the highest goes first; 0 stays */
    bool stretches; /* it is cut to the room that the others leave */
    const char *(*spell)(const char *text);
    Emphasis (*emphasis)(Row row, const char *column);
    bool hides_if_empty;
} ViewColumn;

/* One table of a pane. */
typedef struct {
    const char *title;
    const char *query;
    const char *overview_query; /* if it differs */
    const char *(*follow)(
        Arena *arena,
        Row selected); /* in place of a query: one for the row that is selected in the pane's first table */
    bool is_optional;  /* at the end of its pane, it takes no room until it has had rows */
    bool has_lead;     /* the reply's first note stands above the table */
    const char *sort;  /* until the user picks another */
    const char *when_empty;
    const ViewColumn *columns; /* ends in a NULL name; the first tells the rows apart */
    Emphasis (*row_emphasis)(Row row);
    const char *(*end_command)(Row row); /* the command that ends a row, given its id; or NULL */
    bool offers_commands; /* accepting a row runs its `command`; one that narrows the query takes its place */
} Section;

/* Figures over time: one column as a line, and others as marks. */
typedef struct {
    const char *(*title)(Arena *arena, Row first);
    const char *legend;
    const char *line;
    struct {
        const char *column, *glyph;
        bool only_above_zero; /* it is then an alarm */
    } marks[2];
    bool (*is_ahead)(Row row); /* the line is dotted there */
    Emphasis (*emphasis)(Row row, const char *column);
} Graph;

/* A command that the bottom line offers, with whatever key it has. */
typedef struct {
    const char *command, *label;
} Hint;

/* A form's field that may be filled in from what is on screen. */
typedef struct {
    Arena *arena;
    const char *command, *parameter;
    Row selected, status;
} Blank;

enum { MOST_SECTIONS = 5, MOST_GRAPHS = 2 };

typedef struct {
    const char *name; /* in keymaps */
    char key;         /* that its tab shows */
    const char *title, *short_title;
    const Section *sections[MOST_SECTIONS]; /* the overview shows the first */
    const char *chart_query;                /* for its graphs, if it has any */
    const char *charted_column;             /* if set, the selected row's text here ends that query */
    const Graph *graphs[MOST_GRAPHS];
    const Hint *hints;  /* ends in a NULL command */
    int overview_hints; /* how many of them the overview offers */
    const char *(*suggest)(const Blank *blank);
} View;

extern const View notices_view, curtailment_view, removed_bids_view, instructions_view, prices_view,
    markets_view, network_view, resources_view, outlook_view, alarms_view, settlement_view, deals_view,
    drill_view, instructor_view;

/* In the order of their keys, from 1. The overview has the first five. */
enum { VIEW_COUNT = 14, OVERVIEW_COUNT = 5 };
extern const View *const views[VIEW_COUNT];

/* What several views share. */
extern const Section resources_section;
extern const Graph ace_graph;
extern const ViewColumn candidate_columns[];
Emphasis emphasise_candidates(Row row);
Emphasis emphasise_open_records(Row row);
Emphasis emphasise_above_zero(Row row, const char *column);
Emphasis emphasise_price(Row row, const char *column);
Emphasis emphasise_reserve(Row row, const char *column);
Emphasis emphasise_frequency(Row row, const char *column);
Emphasis level_emphasis(const char *level);
const char *spell_level(const char *level);
const char *spell_in_capitals(const char *word);
bool blank_is(const Blank *blank, const char *command, const char *parameter);

/* The selected row's text in a column, or NULL. */
const char *blank_from_row(const Blank *blank, const char *column);

/* The selected row's figure in a column, as it would be typed, or NULL. */
const char *blank_from_figure(const Blank *blank, const char *column);

/* The query that explains a row, or NULL if there is none. */
const char *view_explanation(Arena *arena, Row row);
