/* Charts a table that has one row for each interval. A Graph says which columns to draw. */
#pragma once

#include "tui/widgets/canvas.h"

void chart_draw(Canvas *canvas, Rect rect, const Table *table, const Graph *graph);
