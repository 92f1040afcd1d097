/* Tests that a table reads the same however a spreadsheet saved it, and that ambiguous cells are refused. */
#include "backend/formats/sheet.h"
#include "tests/unit/test.h"

static const SheetColumn columns[] = {
    {"bus"}, {"load_mw", SHEET_NUMBER}, {"limit_mw", SHEET_NUMBER, true}, {0}};

static bool read_text(Arena *arena, const char *text, Sheet *sheet, Error *error)
{
    File file = text_file("t.csv", text);
    return sheet_read(arena, &file, columns, &(Notes){arena}, sheet, error);
}

static void assert_is_the_sample(const Sheet *sheet)
{
    ck_assert_int_eq(sheet->rows.count, 1);
    ck_assert_str_eq(sheet->rows.items[0].texts[0], "Ca\u00F1on");
    ck_assert_double_eq(sheet->rows.items[0].numbers[1], -1234.5);
    ck_assert_double_nan(sheet->rows.items[0].numbers[2]);
}

TEST(a_table_reads_the_same_however_it_was_saved)
{
    const char *variants[] = {
        "bus,load_mw\nCa\u00F1on,-1234.5",
        "\uFEFFbus,load_mw\r\nCa\u00F1on,-1234.5\r\n",
        "bus,load_mw\rCa\xF1on,-1234.5\r",
        "sep=;\nbus;load_mw;\nCa\u00F1on;-1.234,5;\n;;\n",
        "Loads, \"summer\n\nLoad (MW)\tBUS\tnote\n\n \u22121 234,5 \t Ca\u00F1on\tx\n",
        "\"bus\",\"load_mw\",limit_mw\n\"Ca\u00F1on\",\"($1,234.50)\",\n\"bus\",\"load_mw\",limit_mw\n",
    };
    for (int i = 0; i < COUNT(variants); i++) {
        Sheet sheet;
        ASSERT_OK(read_text(arena, variants[i], &sheet, error));
        assert_is_the_sample(&sheet);
    }
}

TEST(utf16_reads_in_either_byte_order)
{
    const char *latin = "bus,load_mw\r\nCa\xF1on,-1234.5\r\n";
    for (size_t big = 0; big < 2; big++) {
        char *bytes = NEW(arena, char, 2 * strlen(latin) + 2);
        Sheet sheet;
        bytes[big] = '\xFF';
        bytes[1 - big] = '\xFE';
        for (size_t i = 0; latin[i]; i++)
            bytes[2 + 2 * i + big] = latin[i];
        ASSERT_OK(
            sheet_read(arena, &(File){"t.csv", bytes, 2 * strlen(latin) + 2}, columns, NULL, &sheet, error));
        assert_is_the_sample(&sheet);
    }
}

TEST(one_number_settles_the_decimal_mark_for_the_file)
{
    Sheet sheet;
    ASSERT_OK(read_text(arena, "bus;load_mw\nA;1.500\nB;0,25\n", &sheet, error));
    ck_assert_double_eq(sheet.rows.items[0].numbers[1], 1500);
}

TEST(what_could_be_misread_is_refused_at_its_line)
{
    const char *cases[][2] = {
        {"bus;load_mw\nA;1.500\n", "t.csv:2: load_mw: '1.500' could be 1.5 or 1500"},
        {"bus;load_mw\nA;1,5\n\nB;2.5\n", "t.csv:4: load_mw: '2.5' does not use the decimal mark ','"},
        {"bus,load_mw\nA,1,5\n", "t.csv:2: this row has 3 cells"},
        {"title\nbus,load_mw,limit_mv\n", "t.csv:2: unknown column 'limit_mv'; did you mean 'limit_mw'"},
        {"bus,load_mw,Bus\n", "t.csv:1: there are two columns named bus"},
        {"bus\nA\n", "t.csv:1: the column load_mw is missing"},
        {"bus,load_mw\nA,1\n\"B,2\nC,3\n", "t.csv:3: a \" quote"},
        {"bus,load_mw\nA\033[2J,1\n", "t.csv:2: bus holds a control character"},
        {"bus,load_mw\nA,inf\n", "t.csv:2: load_mw: 'inf' is not a number"},
        {"", "t.csv:1: there is no header row"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        ASSERT_FAILS(read_text(arena, cases[i][0], &(Sheet){0}, error), cases[i][1]);
}

TEST(the_cases_days_decide_an_ambiguous_date)
{
    Day first_of_february = trading_day(at("2026-02-01"));
    Stamp stamp;
    ASSERT_OK(sheet_stamp("01/02/2026", (DayRange){first_of_february, first_of_february}, &stamp, error));
    ck_assert_int_eq(stamp.days[0], first_of_february);
    ASSERT_FAILS(sheet_stamp("01/02/2026", (DayRange){0}, &stamp, error),
                 "could be 2026-01-02 or 2026-02-01");
    ASSERT_OK(sheet_stamp("46054.75", (DayRange){0}, &stamp, error));
    ck_assert_int_eq(stamp.days[0], first_of_february);
    ck_assert_int_eq(stamp.seconds, 18 * HOUR);
}
