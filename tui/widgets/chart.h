/* A table with a row for each interval, as a picture. */
#pragma once

#include "tui/widgets/canvas.h"

void chart_draw(Canvas *canvas, Rect rect, const Table *table, const Graph *graph);
