/* The result of every command: rows under named, typed columns. */
#pragma once

#include <math.h>

#include "common/calendar.h"
#include "common/names.h"

typedef enum {
    COLUMN_TEXT,
    COLUMN_INTEGER,
    COLUMN_NUMBER,
    COLUMN_MW,
    COLUMN_PRICE,
    COLUMN_TIME,
    COLUMN_PROSE, /* text of some lines; it is the last column, and reads best below its row */
    COLUMN_TREND  /* text: one digit a value, from 0 (the row's lowest) to 7 (its highest), or a space for a
                     gap */
} ColumnType;

extern const Choice column_types[];

typedef struct {
    const char *name;
    ColumnType type;
} Column;

/* Text or a number. A time has both: RFC 3339 and its Instant. An empty cell has NULL and NAN. */
typedef struct {
    const char *text;
    double number;
} Cell;

/* Start one as `{.arena = arena}`. It borrows its columns and its cells' text. */
typedef struct {
    Arena *arena;
    const Column *columns;
    int column_count;
    LIST(const Cell *) rows;
    int offset, omitted; /* how many rows a selection left out: before the first row, and in all */
    int decimals;        /* the most decimals to write; 0 means four */
    bool is_cut;         /* the handler has already applied the selection's offset and limit */
} Table;

static inline Cell cell_text(const char *text)
{
    return (Cell){text, NAN};
}

static inline Cell cell_number(double number)
{
    return (Cell){NULL, number};
}

static inline Cell cell_empty(void)
{
    return (Cell){NULL, NAN};
}

static inline bool cell_is_empty(Cell cell)
{
    return !cell.text && isnan(cell.number);
}

/* Returns the cell of a time. NEVER gives an empty cell. */
Cell cell_time(Arena *arena, Instant time);

/* Returns a COLUMN_TREND cell. Moves smaller than `least_span` do not fill the scale. */
Cell cell_trend(Arena *arena, const double *values, int count, double least_span);

void table_start(Table *table, const Column *columns, int count);
void table_add(Table *table, const Cell *cells, int count);

#define TABLE_START(table, columns) table_start(table, columns, COUNT(columns))
#define TABLE_ADD(table, ...) table_add(table, (Cell[]){__VA_ARGS__}, COUNT(((Cell[]){__VA_ARGS__})))

/* Adds columns at the end. `cells` has `count` for each row in turn. */
void table_widen(Table *table, const Column *columns, int count, const Cell *cells);

typedef struct {
    Column column;
    Cell cell;
} NamedCell;

void table_of_one_row(Table *table, const NamedCell *cells, int count);

/* Returns the column's index, or -1. */
int table_column(const Table *table, const char *name);

/* One row, read by column name. A missing row or column reads as empty: "" or NAN. */
typedef struct {
    const Table *table;
    int index;
} Row;

Cell row_cell(Row row, const char *column);
const char *row_text(Row row, const char *column);
double row_number(Row row, const char *column);
bool row_is(Row row, const char *column, const char *text);

typedef struct {
    const char *filter; /* words that must each be part of some text cell; NULL keeps all */
    const char *sort;   /* a column, led by '-' for highest first; NULL keeps the order */
    int offset, limit;  /* limit 0 is none */
} Selection;

/* Filters the rows, sorts them stably with empty cells last, and then applies the offset and the limit. */
bool table_select(Table *table, Selection selection, Error *error);
