/* What the selected row gives to forms and explanations, and what the pane picker selects. */
#include "tests/unit/test.h"
#include "tui/console/form.h"
#include "tui/console/picker.h"

/* Makes a row from "column=value" words. */
static Row row_of(Arena *arena, const char *cells)
{
    LIST(NamedCell) list = {0};
    char *rest = arena_text(arena, cells);
    for (char *value; (value = strsep(&rest, " "));) {
        const char *column = strsep(&value, "=");
        double number = 0;
        PUSH(arena, list,
             (NamedCell){{column}, number_parse(value, &number) ? cell_number(number) : cell_text(value)});
    }
    Table *table = NEW(arena, Table, 1);
    table->arena = arena;
    table_of_one_row(table, list.items, list.count);
    return (Row){table, 0};
}

static const char *prefilled(Arena *arena, const char *cells, const char *name, const char *parameter,
                             bool is_picked)
{
    Row row = row_of(arena, cells);
    const Command *command = command_find(commands, name);
    ck_assert_msg(command && command_parameter(command, parameter), "%s has no %s", name, parameter);
    Prefill selection = {arena, .selected = row, .status = row_of(arena, "gap_mw=0"),
                         .subject = subject_of(row), .is_picked = is_picked};
    const char *text = form_prefill(selection, command, command_parameter(command, parameter));
    return text ? text : "";
}

TEST(a_form_starts_from_the_selected_row_of_any_table)
{
    const char *cases[][4] = {
        {"id=7 kind=rmr resource=C progress=issued", "rmr amend", "id", "7"},
        {"id=7 kind=rmr resource=C progress=issued", "ed amend", "id", ""},
        {"id=7 kind=ed resource=C progress=issued", "repeat", "id", "7"},
        {"kind=misread subject=C id=7", "readback", "id", "7"},
        {"kind=non-conforming subject=C id=0", "confirm", "id", ""},
        {"kind=non-conforming subject=C id=0", "derate", "resource", "C"},
        {"kind=overload subject=LINE1", "limit set", "line", "LINE1"},
        {"kind=overload subject=LINE1", "ed issue", "line", "LINE1"},
        {"kind=overload subject=LINE1", "ed issue", "resource", ""},
        {"kind=trip subject=A", "sim return", "name", "A"},
        {"id=2 kind=derate name=B", "bid remove", "resource", "B"},
        {"id=2 kind=branch-outage name=LINE1", "derate", "resource", ""},
        {"branch=LINE1 contingency=LOSS", "limit release", "after", "LOSS"},
        {"branch=LINE1", "outage take", "name", "LINE1"},
        {"resource=A", "sim derate", "name", "A"},
        {"resource=A", "ed transition", "resource", "A"},
        {"resource=A", "tag enter", "resource", "A"},
        {"resource=A", "elect", "name", "A"},
        {"resource=LAP_CITY", "price correct", "node", "LAP_CITY"},
        {"area=CITY", "deficiency set", "area", "CITY"},
        {"line=TIE trm_mw=50", "margin set", "trm-mw", "50"},
        {"line=TIE", "margin set", "line", "TIE"},
        {"auction=SUMMER", "auction bid", "auction", "SUMMER"},
        {"id=3 sc=TRADER node=NORTH side=supply", "virtual bid", "sc", "TRADER"},
        {"id=3 sc=TRADER node=NORTH side=supply", "notice extend", "id", ""},
        {"id=202600001 sc=SC_A state=waiting", "notice ack", "id", "202600001"},
        {"level=eea1 command=x", "notice issue", "level", "eea1"},
        {"product=spin region=system required_mw=80", "reserve require", "service", "spin"},
        {"run=ifm", "market suspend", "market", "dam"},
        {"kind=suspension subject=RTD", "market resume", "market", "RTD"},
        {"command=--sc=SC_A", "invoice", "sc", "SC_A"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const char *text = prefilled(arena, cases[i][0], cases[i][1], cases[i][2], false);
        ck_assert_msg(strcmp(text, cases[i][3]) == 0, "%s on %s: %s is '%s'", cases[i][1], cases[i][0],
                      cases[i][2], text);
    }
}

TEST(only_an_area_that_the_user_picked_narrows_a_restoration_and_none_narrows_a_shed)
{
    ck_assert_str_eq(prefilled(arena, "area=CITY shed_mw=50", "curtail restore", "area", true), "CITY");
    ck_assert_str_eq(prefilled(arena, "area=CITY shed_mw=50", "curtail restore", "area", false), "");
    ck_assert_str_eq(prefilled(arena, "area=CITY shed_mw=0", "curtail restore", "area", true), "");
    ck_assert_str_eq(prefilled(arena, "area=CITY shed_mw=50", "curtail order", "area", true), "");
}

TEST(a_row_is_explained_by_its_unit_its_node_or_its_line)
{
    const char *cases[][2] = {
        {"resource=A bus=NORTH area=CITY", "explain unit --resource=A"},
        {"kind=outage name=A", "explain unit --resource=A"},
        {"node=NORTH area=CITY", "explain price --node=NORTH"},
        {"kind=overload subject=LINE1", "candidates --line=LINE1"},
        {"branch=LINE1 contingency=LOSS", "candidates --line=LINE1 --after=LOSS"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        Subject subject = subject_of(row_of(arena, cases[i][0]));
        ck_assert_str_eq(subject_explanation(arena, &subject), cases[i][1]);
    }
}

TEST(the_picker_prefers_a_name_to_an_alias_and_an_alias_to_a_summary)
{
    const char *cases[][2] = {{"SET", "Settlement"},
                              {"instr", "Instructor"},
                              {"shed", "Curtailment"},
                              {"look", "Outlook"},
                              {"derates", "Resources"}};
    Picker *picker = NEW(arena, Picker, 1);
    for (int i = 0; i < COUNT(cases); i++) {
        editor_set(&picker->filter, cases[i][0]);
        ck_assert_str_eq(view_numbered(picker_choice(picker))->title, cases[i][1]);
    }
    picker_type(picker, "zz");
    ck_assert_int_eq(picker_choice(picker), -1);
}
