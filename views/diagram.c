/* The Diagram pane: a one-line diagram of the backbone or of a pocket, and the selected station's lines. */
#include "common/words.h"
#include "views/emphasis.h"
#include "views/shared_tables.h"

static const ViewTable picture = {.title = "Diagram",
                                  .query = "diagram",
                                  .columns = (const ViewColumn[]){{"bus", "Bus"}, {0}},
                                  .is_diagram = true};

static const char *lines_query(Arena *arena, Row station)
{
    return arena_printf(arena, "station --only lines --name=%s",
                        word_quoted(arena, row_text(station, "bus")));
}

static const ViewTable lines = {.title = "Lines of the selected station",
                                .follow = lines_query,
                                .has_summary = true,
                                .when_empty = "No line ends here.",
                                .columns = station_line_columns,
                                .row_emphasis = emphasise_loading};

const View diagram_view = {
    .name = "diagram",
    .title = "Diagram",
    .summary = "A one-line diagram of the backbone or of a pocket",
    .tables = {&picture, &lines},
    .hints = (const Hint[]){{"accept", "station"},
                            {"diagram", "pocket"},
                            {"backbone", "backbone"},
                            {"cancel", "back"},
                            {"shed-for-line", "shed"},
                            {0}},
};
