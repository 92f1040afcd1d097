/* The rules of highlighting and spelling that the panes and the banner share, so that one state looks the
 * same everywhere. */
#pragma once

#include "views/view.h"

/* Dims a record that has ended. */
Emphasis emphasise_open_records(Row row);

/* Marks a figure that is normally zero, such as load shed, as an alarm. */
Emphasis emphasise_above_zero(Row row, const char *column);
Emphasis emphasise_price(Row row, const char *column);

/* Warns of reserve that is below the row's `required_mw`. */
Emphasis emphasise_reserve(Row row, const char *column);

/* Warns if the row's `frequency_hz` is far from 60 Hz, whichever column is being drawn. */
Emphasis emphasise_frequency(Row row, const char *column);

/* These take the level of a notice, such as "eea2". */
Emphasis level_emphasis(const char *level);
const char *spell_level(const char *level);

/* Returns an abbreviation or an abnormal state in capitals, and any other word unchanged. */
const char *spell_in_capitals(const char *word);

/* Marks a line that is overloaded, out, or close to its limit. */
Emphasis emphasise_loading(Row row);
