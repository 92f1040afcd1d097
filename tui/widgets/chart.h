/* The result of the `chart` query as a picture: RTD as a line, its advisory path dotted, FMM as dots, and the
 * day ahead as steps. */
#pragma once

#include "tui/widgets/canvas.h"

#define CHART_LEGEND "─ RTD  ┈ advisory  · FMM  _ DAM"

void chart_draw(Canvas *canvas, Rect rect, const Table *table);
