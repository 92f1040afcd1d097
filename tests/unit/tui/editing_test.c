/* Tests the console's line editor, its history and its completion. */
#include "tests/unit/test.h"
#include "tui/console/prompt.h"

TEST(the_editor_moves_and_deletes_by_whole_characters_and_words)
{
    Editor editor = {0};
    editor_insert(&editor, "one Ca\u00F1on");
    for (int i = 0; i < 2; i++)
        editor_act(&editor, ACTION_LEFT);
    editor_act(&editor, ACTION_DELETE_BACK);
    ck_assert_str_eq(editor.text, "one Caon");
    editor_act(&editor, ACTION_DELETE_WORD);
    ck_assert_str_eq(editor.text, "one on");
}

TEST(text_that_does_not_fit_is_refused_and_the_line_cannot_be_used_until_it_is_edited)
{
    Editor editor = {0};
    editor_insert(&editor, "note ab");
    editor_insert(&editor, arena_printf(arena, "%*s", EDITOR_BYTES, ""));
    editor_insert(&editor, "c");
    ck_assert_str_eq(editor.text, "note ab");
    ASSERT_FAILS(editor_check(&editor, error), "too long");
    editor_act(&editor, ACTION_DELETE_BACK);
    ASSERT_OK(editor_check(&editor, error));
}

TEST(tab_completes_commands_options_and_choices)
{
    const char *cases[][2] = {
        {"curtail", "curtail "},
        {"notice i", "notice issue "},
        {"notice issue flex", "notice issue flex-alert "},
        {"notice issue eea1 --reason 'a --f' --f", "notice issue eea1 --reason 'a --f' --from "},
        {"bid remove B --ground inf", "bid remove B --ground infeasible "},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        Prompt prompt = {actions_and_commands(arena)};
        prompt_open(&prompt);
        prompt_type(&prompt, cases[i][0]);
        prompt_act(&prompt, ACTION_NEXT, &(Completer){arena});
        ck_assert_str_eq(prompt.editor.text, cases[i][1]);
    }
}

TEST(history_recalls_the_lines_that_start_as_typed)
{
    Prompt prompt = {actions_and_commands(arena), {arena}};
    const char *lines[] = {"sim step 3", "log", "sim pause"};
    for (int i = 0; i < COUNT(lines); i++)
        history_add(&prompt.history, lines[i]);
    prompt_open(&prompt);
    prompt_type(&prompt, "sim");
    for (int i = 0; i < 3; i++)
        prompt_act(&prompt, ACTION_UP, NULL);
    ck_assert_str_eq(prompt.editor.text, "sim step 3");
    for (int i = 0; i < 2; i++)
        prompt_act(&prompt, ACTION_DOWN, NULL);
    ck_assert_str_eq(prompt.editor.text, "sim");
}

TEST(prose_wraps_at_spaces)
{
    Words lines = text_wrap(arena, "  one two three", 9);
    ck_assert_int_eq(lines.count, 2);
    ck_assert_str_eq(lines.items[0], "  one two");
    ck_assert_str_eq(lines.items[1], "  three");
}
