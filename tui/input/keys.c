/* Names the keys, and checks the names that keymap files use. */
#include "tui/input/keys.h"

#include <ctype.h>
#include <stdio.h>

#include "common/names.h"
#include "common/text.h"

static const struct {
    const char *name;
    uint32_t character;
} character_keys[] = {{"Enter", '\r'}, {"Enter", '\n'},    {"Esc", '\033'},    {"Tab", '\t'},
                      {"Space", ' '},  {"Backspace", 127}, {"Backspace", '\b'}};

/* These keys send escape sequences, and terminals can report Control and Shift with them. */
static const Choice movement_keys[] = {{"Up"},  {"Down"},   {"Left"},     {"Right"}, {"Home"},
                                       {"End"}, {"PageUp"}, {"PageDown"}, {0}};
static const Choice function_keys[] = {{"Delete"}, {"Insert"}, {"F1"},  {"F2"},  {"F3"},
                                       {"F4"},     {"F5"},     {"F6"},  {"F7"},  {"F8"},
                                       {"F9"},     {"F10"},    {"F11"}, {"F12"}, {0}};

KeyName keys_of_character(uint32_t character)
{
    KeyName name = {""};
    for (int i = 0; i < COUNT(character_keys); i++)
        if (character == character_keys[i].character)
            return keys_modified(character_keys[i].name, 0);
    if (character < ' ')
        snprintf(name.text, sizeof name.text, "C-%c", tolower((int)character + '@'));
    else if (!character_is_unsafe(character))
        utf8_encode(character, name.text);
    return name;
}

KeyName keys_modified(const char *key, int modifiers)
{
    KeyName name;
    snprintf(name.text, sizeof name.text, "%s%s%s%.16s", (modifiers & MODIFIER_META) ? "M-" : "",
             (modifiers & MODIFIER_CONTROL) ? "C-" : "", (modifiers & MODIFIER_SHIFT) ? "S-" : "", key);
    return name;
}

bool keys_is_movement(const char *key)
{
    return choice_find(movement_keys, key) >= 0;
}

static void add_sequence_keys(Arena *arena, Names *names, const Choice *keys)
{
    static const int modifiers[] = {0, MODIFIER_CONTROL, MODIFIER_SHIFT, MODIFIER_CONTROL | MODIFIER_SHIFT};
    for (; keys->word; keys++)
        for (int m = 0; m < COUNT(modifiers); m++)
            names_add(names, arena, arena_text(arena, keys_modified(keys->word, modifiers[m]).text));
}

static const char *spell_without_meta(Arena *arena, const char *text, Error *error)
{
    const char *rest = text;
    Names names = {0};
    int found = 0;
    if (*text && !character_is_unsafe(utf8_next(&rest)) && !*rest)
        return text;
    /* A terminal sends C-i as Tab and C-m as Enter, so those are their names. */
    if (text_starts(text, "C-") && isalpha((unsigned char)text[2]) && !text[3])
        return arena_text(arena, keys_of_character((uint32_t)(toupper(text[2]) - '@')).text);
    for (int i = 0; i < COUNT(character_keys); i++)
        names_add(&names, arena, character_keys[i].name);
    names_add(&names, arena, "S-Tab");
    add_sequence_keys(arena, &names, movement_keys);
    add_sequence_keys(arena, &names, function_keys);
    if (names_require(&names, "key", text, &found, error))
        return names.list.items[found];
    if (!names_nearest(text, &names.list))
        error_set(error, ERROR_REFUSED,
                  "unknown key '%.80s'; write one such as x, C-x, M-x, Enter or \"g g\"", text);
    return NULL;
}

const char *keys_spell(Arena *arena, const char *text, Error *error)
{
    bool meta = text_starts(text, "M-") && text[2];
    const char *base = spell_without_meta(arena, meta ? text + 2 : text, error);
    return base && meta ? arena_printf(arena, "M-%s", base) : base;
}
