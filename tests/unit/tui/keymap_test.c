/* Tests the built-in keymaps, and how a user's file overrides them. */
#include <stdlib.h>

#include "tests/unit/test.h"
#include "tui/input/keymap.h"
#include "tui/input/keymap_files.h"
#include "views/list.h"

static bool load_with(Arena *arena, const char *text, Keymap *keymap, Error *error)
{
    File file = text_file("keymap", text);
    setenv("XDG_CONFIG_HOME", "tests/fixtures", 1); /* holds no keymap */
    return keymap_load(keymap, arena, NULL, error) && keymap_read(keymap, &file, error);
}

TEST(a_users_file_overrides_the_built_in_keys)
{
    Keymap keymap;
    ASSERT_OK(load_with(
        arena, "include vi\nbind global n sim step 3  # three\nunbind prices c\nbind prices # filter LAP\n",
        &keymap, error));
    ck_assert_str_eq(keymap_find(&keymap, "global", "n")->line, "sim step 3");
    ck_assert_str_eq(keymap_find(&keymap, "global", "j")->line, "down");
    ck_assert_str_eq(keymap_find(&keymap, "prices", "#")->line, "filter LAP");
    ck_assert(keymap_continues(&keymap, "global", "g"));
    ck_assert_ptr_null(keymap_keys_for(&keymap, "prices", "curtail order"));
    ck_assert_str_eq(keymap_keys_for(&keymap, "notices", "curtail order"), "c");
}

TEST(a_broken_keymap_names_the_line_and_the_nearest_word)
{
    const char *cases[][2] = {
        {"\nbnid global x quit", "keymap:2: unknown word 'bnid'; did you mean 'bind'"},
        {"bind price x quit", "keymap:1: unknown pane 'price'; did you mean 'prices'"},
        {"bind global PgeUp quit", "keymap:1: unknown key 'PgeUp'; did you mean 'PageUp'"},
        {"bind global x qiut", "keymap:1: unknown command 'qiut'; did you mean 'quit'"},
        {"bind global x open price", "did you mean 'prices'"},
        {"bind edit C-x sim step", "works only in a pane"},
        {"bind global x", "expected: bind PANE KEY COMMAND"},
        {"include emax", "did you mean 'emacs'"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        ASSERT_FAILS(load_with(arena, cases[i][0], &(Keymap){0}, error), cases[i][1]);
}

TEST(every_command_that_a_pane_offers_has_a_key_in_every_keymap)
{
    for (const Choice *name = built_in_keymaps; name->word; name++) {
        Keymap keymap;
        ASSERT_OK(load_with(arena, arena_printf(arena, "include %s", name->word), &keymap, error));
        for (int v = 0; v < VIEW_COUNT; v++)
            for (const Hint *hint = views[v]->hints; hint->command; hint++)
                ck_assert_msg(keymap_keys_for(&keymap, views[v]->name, hint->command), "%s has no key",
                              hint->command);
    }
}

TEST(the_earlier_names_of_panes_are_aliases)
{
    Keymap keymap;
    ASSERT_OK(load_with(arena, "bind removals y open instructions\nbind global C-Left open runs\n", &keymap,
                        error));
    ck_assert_str_eq(keymap_find(&keymap, "removed-bids", "y")->line, "open rmr-and-ed");
    ck_assert_str_eq(keymap_find(&keymap, "global", "C-Left")->line, "open markets");
}

TEST(a_pane_has_the_same_name_in_keymaps_as_on_screen)
{
    for (int n = 0; n <= VIEW_COUNT; n++) {
        const View *view = view_numbered(n);
        ck_assert_int_eq(choice_find((Choice[]){{view->name}, {0}}, view->title), 0);
        ck_assert_ptr_nonnull(view->summary);
    }
}

TEST(a_key_that_starts_a_sequence_is_not_offered_for_its_own_command)
{
    Keymap keymap;
    ASSERT_OK(load_with(arena, "include vi", &keymap, error));
    ck_assert_str_eq(keymap_keys_for(&keymap, "prices", "panes"), "F2");
}
