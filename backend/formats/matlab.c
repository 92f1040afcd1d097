/* A scanner for the part of MATLAB's syntax that case files use: comments, continued lines, quoted text, and
 * matrices in brackets or braces. */
#include "backend/formats/matlab.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/text.h"

typedef struct {
    Arena *arena;
    char *at; /* tokens are cut out of the text in place */
    int line;
} Scanner;

static void skip_line(Scanner *scanner)
{
    scanner->at += strcspn(scanner->at, "\n");
}

static bool is_alone_on_line(const char *text, const char *mark)
{
    return text_starts(text, mark) && strchr("\n", text[strlen(mark) + strspn(text + strlen(mark), " \t")]);
}

static void skip_comment(Scanner *scanner)
{
    bool in_block = is_alone_on_line(scanner->at, "%{");
    for (skip_line(scanner); in_block && *scanner->at; skip_line(scanner)) {
        scanner->line++;
        scanner->at += 1 + strspn(scanner->at + 1, " \t");
        in_block = !is_alone_on_line(scanner->at, "%}");
    }
}

/* Skips blanks, commas and comments. Stops at the end of a line, unless "..." continues the line. */
static void skip_blanks(Scanner *scanner)
{
    for (;;) {
        char *at = scanner->at;
        if (*at == ' ' || *at == '\t' || *at == ',') {
            scanner->at++;
        } else if (at[0] == '\xC2' && at[1] == '\xA0') {
            scanner->at += 2;
        } else if (*at == '%' || *at == '#') {
            skip_comment(scanner);
        } else if (at[0] == '.' && at[1] == '.' && at[2] == '.') {
            skip_line(scanner);
            scanner->line += *scanner->at == '\n';
            scanner->at += *scanner->at == '\n';
        } else {
            return;
        }
    }
}

/* A quote that is written twice stands for itself. */
static const char *read_quoted(Scanner *scanner)
{
    Buffer text = {.arena = scanner->arena};
    char quote = *scanner->at++;
    for (char *at = scanner->at; *at && *at != '\n'; scanner->at = ++at) {
        if (*at == quote && *++at != quote) {
            scanner->at = at;
            break;
        }
        buffer_add_byte(&text, *at);
    }
    return buffer_text(&text);
}

static const char *read_token(Scanner *scanner)
{
    char *start = scanner->at, quote = *start;
    if (quote == '\'' || quote == '"')
        return read_quoted(scanner);
    scanner->at += 1 + strcspn(start + 1, " \t\n,;]}%\xC2");
    if (*scanner->at != ' ' && *scanner->at != '\t')
        return arena_slice(scanner->arena, start, (size_t)(scanner->at - start));
    *scanner->at++ = '\0';
    return start;
}

/* Reads rows up to `closer`, or for a scalar (closer 0) up to the end of the statement. */
static bool read_rows(Scanner *scanner, Matrix *matrix, char closer)
{
    MatrixRow row = {0};
    for (;; scanner->line += *scanner->at++ == '\n') {
        for (skip_blanks(scanner); *scanner->at != closer && !strchr(";\n", *scanner->at);
             skip_blanks(scanner)) {
            if (row.count++ == 0)
                row = (MatrixRow){scanner->line, matrix->tokens.count, 1};
            PUSH(scanner->arena, matrix->tokens, read_token(scanner));
        }
        if (row.count)
            PUSH(scanner->arena, matrix->rows, row);
        row.count = 0;
        if (!closer || !*scanner->at || *scanner->at == closer)
            return !closer || *scanner->at;
    }
}

static bool read_value(Scanner *scanner, Matrix *matrix, Error *error)
{
    *matrix = (Matrix){matrix->name, matrix->is_optional, matrix->path, matrix->fault, scanner->line};
    skip_blanks(scanner);
    char closer = (char)(*scanner->at == '[' ? ']' : *scanner->at == '{' ? '}' : 0);
    scanner->at += closer != 0;
    if (!read_rows(scanner, matrix, closer))
        return FAIL_AT(error, matrix->path, matrix->line,
                       "mpc.%s has no closing %c; the file may be cut short", matrix->name, closer);
    scanner->at += closer != 0;
    skip_blanks(scanner);
    return strchr(";\n", *scanner->at) ||
           FAIL_AT(error, matrix->path, scanner->line, "mpc.%s is an expression; write it out with savecase",
                   matrix->name);
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* If the statement starts with one of the matrices, moves past its name and returns it. Otherwise returns
 * NULL. */
static Matrix *read_target(Scanner *scanner, Matrix *matrices, int count)
{
    size_t length = name_length(scanner->at);
    if (length == 0 || scanner->at[length] != '.')
        return NULL;
    const char *field = scanner->at + length + 1;
    for (Matrix *matrix = matrices; matrix < matrices + count; matrix++)
        if (text_starts(field, matrix->name) && !name_length(field + strlen(matrix->name))) {
            scanner->at += length + 1 + strlen(matrix->name);
            return matrix;
        }
    return NULL;
}

static bool read_assignment(Scanner *scanner, Matrix *matrix, Error *error)
{
    if (*scanner->at != '=')
        return FAIL_AT(error, matrix->path, scanner->line,
                       "this statement changes mpc.%s, and statements are not run; load the case in MATPOWER "
                       "and write it out with savecase",
                       matrix->name);
    scanner->at++;
    return read_value(scanner, matrix, error);
}

bool matlab_read(Arena *arena, const File *file, Matrix *matrices, int count, Error *error)
{
    Scanner scanner = {arena, file_text(arena, file, error), 1};
    if (!scanner.at)
        return false;
    for (int i = 0; i < count; i++)
        matrices[i].path = file->path;
    for (skip_blanks(&scanner); *scanner.at; skip_blanks(&scanner)) {
        Matrix *matrix = read_target(&scanner, matrices, count);
        skip_blanks(&scanner);
        if (matrix) {
            bool is_read = read_assignment(&scanner, matrix, error);
            if (!is_read && !matrix->is_optional)
                return false;
            matrix->fault = is_read ? matrix->fault : arena_text(arena, error->message);
            if (matrix->fault)
                matrix->rows.count = matrix->tokens.count = 0;
        } else if (*scanner.at == ';' || *scanner.at == '\n') {
            scanner.line += *scanner.at++ == '\n';
        } else {
            scanner.at += strcspn(scanner.at, ";\n%");
        }
    }
    return true;
}

/* Reads a number or its square root, and moves past it. Returns NAN if there is neither. */
static double read_factor(const char **text)
{
    bool is_root = text_starts(*text, "sqrt(");
    const char *start = *text + (is_root ? strlen("sqrt(") : 0);
    char *end = NULL;
    double value = strtod(start, &end);
    if (end == start || (is_root && *end != ')'))
        return NAN;
    *text = end + is_root;
    return is_root ? sqrt(value) : value;
}

bool matrix_number(const Matrix *matrix, const MatrixRow *row, int column, double *value, Error *error)
{
    if (column >= row->count)
        return FAIL(error, "this row of mpc.%s has %d columns and needs at least %d", matrix->name,
                    row->count, column + 1);
    const char *token = matrix->tokens.items[row->first + column];
    const char *rest = token;
    for (*value = read_factor(&rest); !isnan(*value) && (*rest == '*' || *rest == '/');) {
        bool divides = *rest++ == '/';
        double factor = read_factor(&rest);
        *value = divides ? *value / factor : *value * factor;
    }
    return (!*rest && !isnan(*value)) || FAIL(error, "mpc.%s, column %d: '%s' is not a number", matrix->name,
                                              column + 1, error_excerpt(token).text);
}
