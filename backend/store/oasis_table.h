/* What has been read from OASIS: one row for each price with its parts, and for each figure of load, wind or
 * solar. */
#pragma once

#include "backend/formats/oasis.h"
#include "backend/store/store.h"

typedef struct {
    OasisItem kind; /* OASIS_LMP for a price */
    int run;
    Window interval;
    const char *name;
    double values[OASIS_GHG + 1]; /* by part; of any other kind, only the first. NAN where it is not known */
} Quote;

typedef LIST(Quote) Quotes;

/* Puts the parts of each price together. Of a figure that is there twice, the later stands. */
Quotes quotes_of(Arena *arena, OasisReport report);

/* Those that would add or change something. */
bool quotes_keep_news(const Store *store, Quotes *quotes, Error *error);

/* For Entry.write_more, with Quotes. A part that is not known keeps what is stored. */
bool quotes_write(const Store *store, const void *quotes, Error *error);

/* The same in a transaction of its own, for what can be fetched again. */
bool quotes_save(const Store *store, Quotes quotes, Error *error);

typedef struct {
    OasisItem kind;
    int run;
    const char *name; /* or NULL for all */
    Window window;    /* that they start in */
} QuoteQuery;

/* In order of time and name. At most `most`. */
bool quotes_read(const Store *store, Arena *arena, QuoteQuery query, int most, Quotes *quotes, Error *error);

/* From the first start of those that it matches to the last; `to` is 0 if there are none. */
bool quotes_span(const Store *store, QuoteQuery query, Window *starts, Error *error);

/* The names of a kind that have a figure that starts in a window. */
bool quotes_names(const Store *store, Arena *arena, OasisItem kind, Window window, Words *names,
                  Error *error);
