/* The result of the `chart` query as a picture: RTD as a line, its advisory path dotted, and FMM as dots. */
#pragma once

#include "tui/widgets/canvas.h"

#define CHART_LEGEND "─ RTD  ┈ advisory  · FMM"

void chart_draw(Canvas *canvas, Rect rect, const Table *table);
