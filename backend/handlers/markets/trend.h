/* Sets how much history the board and the chart show, for the market's own prices and for those of OASIS. */
#pragma once

enum { TREND_INTERVALS = 24, CHART_HOURS = 3 };

/* A price that moves less than this, in $/MWh, shows as nearly flat. */
#define LEAST_TREND_SPAN 5.0
