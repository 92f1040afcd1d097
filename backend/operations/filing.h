/* The monthly report of exceptional dispatches that is filed with the regulator (34.11.4). */
#pragma once

#include "common/calendar.h"

typedef struct {
    Window span; /* the month that the report covers */
    Day filed, revised;
} Filing;

/* Returns the span and the due dates of a month's report. `month` is from 1 to 12. */
Filing filing_of_month(int year, int month);
