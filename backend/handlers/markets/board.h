/* What the board and the chart show of a price, whatever its source. */
#pragma once

enum { TREND_INTERVALS = 24, CHART_HOURS = 3 };

/* A price that moves less than this, in $/MWh, shows as nearly flat. */
#define LEAST_TREND_SPAN 5.0
