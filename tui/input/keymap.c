/* Reads keymap files, and finds the binding of a key or the key of a command. */
#include "tui/input/keymap.h"

#include <string.h>
#include <unistd.h>

#include "common/text.h"
#include "common/words.h"
#include "tui/input/keymap_files.h"
#include "tui/input/keys.h"
#include "views/list.h"

enum { LONGEST_SEQUENCE = 3 };

static const char *read_context(Arena *arena, const char *word, Error *error)
{
    static const char *const others[] = {"global", "dialog", "edit"};
    Names contexts = {0};
    int found = 0;
    for (int i = 0; i < COUNT(others); i++)
        names_add(&contexts, arena, others[i]);
    for (const Choice *pane = pane_names(arena); pane->word; pane++)
        names_add(&contexts, arena, pane->word);
    return names_require(&contexts, "pane", view_current_name(word), &found, error)
               ? contexts.list.items[found]
               : NULL;
}

static const char *read_keys(Arena *arena, const char *word, Error *error)
{
    Buffer keys = {.arena = arena};
    char *rest = arena_text(arena, word);
    int count = 0;
    for (const char *each; (each = strsep(&rest, " ")); count++) {
        const char *name = keys_spell(arena, each, error);
        if (!name)
            return NULL;
        buffer_join(&keys, " ", name);
    }
    return count <= LONGEST_SEQUENCE || FAIL(error, "a sequence can have at most %d keys", LONGEST_SEQUENCE)
               ? keys.bytes
               : NULL;
}

static bool read_command(const Keymap *keymap, const Words *words, Binding *binding, Error *error)
{
    if (!action_parse(keymap->arena, keymap->table, words, &binding->request, error))
        return false;
    Action action = action_of(keymap->table, binding->request.command);
    bool modal = strcmp(binding->context, "edit") == 0 || strcmp(binding->context, "dialog") == 0;
    if (modal && (action == ACTION_BACKEND || action < ACTION_HELP))
        return FAIL(error, "%s works only in a pane; bind it in global or in a pane",
                    binding->request.command->name);
    binding->line = request_line(keymap->arena, &binding->request);
    return true;
}

static bool bind_keys(Keymap *keymap, const Words *words, bool unbinds, Error *error)
{
    Binding binding = {0};
    if (unbinds ? words->count != 3 : words->count < 4)
        return FAIL(error, "expected: %s", unbinds ? "unbind PANE KEY" : "bind PANE KEY COMMAND");
    binding.context = read_context(keymap->arena, words->items[1], error);
    if (!binding.context)
        return false;
    binding.keys = read_keys(keymap->arena, words->items[2], error);
    if (!binding.keys ||
        (!unbinds && !read_command(keymap, &(Words){words->items + 3, words->count - 3}, &binding, error)))
        return false;
    EACH (Binding, earlier_binding, keymap->bindings)
        if (strcmp(earlier_binding->context, binding.context) == 0 &&
            strcmp(earlier_binding->keys, binding.keys) == 0) {
            *earlier_binding = binding;
            return true;
        }
    PUSH(keymap->arena, keymap->bindings, binding);
    return true;
}

/* A built-in file includes no other, so this goes one level deep. NOLINTBEGIN(misc-no-recursion) */
static bool include(Keymap *keymap, const char *name, Error *error)
{
    int found = 0;
    if (!choice_require(built_in_keymaps, "keymap", name, &found, error))
        return false;
    const Choice *built_in = &built_in_keymaps[found];
    keymap->name = built_in->word;
    return keymap_read(keymap, &(File){built_in->word, built_in->meaning, strlen(built_in->meaning)}, error);
}

static bool read_line(Keymap *keymap, const char *line, Error *error)
{
    enum { BIND, UNBIND, INCLUDE };
    static const Choice directives[] = {{"bind"}, {"unbind"}, {"include"}, {0}};
    Words words;
    int directive = 0;
    if (!*line || *line == '#')
        return true;
    if (!words_split(keymap->arena, line, &words, error) ||
        !choice_require(directives, "word", words.items[0], &directive, error))
        return false;
    if (directive != INCLUDE)
        return bind_keys(keymap, &words, directive == UNBIND, error);
    return words.count == 2 ? include(keymap, words.items[1], error)
                            : FAIL(error, "expected: include default|vi|emacs");
}

/* Drops a comment at the end of the line: a word that starts with '#', after the key and outside quotes. */
static char *without_comment(char *line)
{
    char quote = '\0';
    int words = 0, needed = text_starts(line, "include") ? 2 : 3;
    for (char *c = line; *c; c++) {
        bool starts_word = !quote && !strchr(" \t", *c) && (c == line || strchr(" \t", c[-1]));
        if (starts_word && words++ >= needed && *c == '#')
            *c-- = '\0';
        else if (*c == '\\' && c[1])
            c++;
        else if (*c == quote)
            quote = '\0';
        else if (!quote && strchr("\"'", *c))
            quote = *c;
    }
    return line;
}

bool keymap_read(Keymap *keymap, const File *file, Error *error)
{
    char *rest = file_text(keymap->arena, file, error);
    if (!rest)
        return false;
    for (int line = 1; rest; line++)
        if (!read_line(keymap, without_comment(text_trim(strsep(&rest, "\n"))), error))
            return FAILED_AT(error, file->path, line);
    return true;
}
/* NOLINTEND(misc-no-recursion) */

static bool read_path(Keymap *keymap, const char *path, Error *error)
{
    File file;
    return file_read(keymap->arena, path, &file, error) && keymap_read(keymap, &file, error);
}

bool keymap_load(Keymap *keymap, Arena *arena, const char *choice, Error *error)
{
    const char *folder = user_folder(arena, "XDG_CONFIG_HOME", ".config");
    const char *own = folder ? arena_printf(arena, "%s/keymap", folder) : NULL;
    bool is_path = choice && choice_find(built_in_keymaps, choice) < 0 &&
                   (strpbrk(choice, "/.") || access(choice, F_OK) == 0);
    *keymap = (Keymap){arena, .table = actions_and_commands(arena)};
    return include(keymap, "default", error) && (!choice || is_path || include(keymap, choice, error)) &&
           (!own || access(own, F_OK) != 0 || read_path(keymap, own, error)) &&
           (!is_path || read_path(keymap, choice, error));
}

const Binding *keymap_find(const Keymap *keymap, const char *context, const char *keys)
{
    EACH (const Binding, binding, keymap->bindings)
        if (strcmp(binding->context, context) == 0 && strcmp(binding->keys, keys) == 0)
            return binding;
    return NULL;
}

bool keymap_continues(const Keymap *keymap, const char *context, const char *keys)
{
    size_t length = strlen(keys);
    EACH (const Binding, binding, keymap->bindings)
        if (binding->line && strcmp(binding->context, context) == 0 &&
            strncmp(binding->keys, keys, length) == 0 && binding->keys[length] == ' ')
            return true;
    return false;
}

static const Binding *first_binding(const Keymap *keymap, const char *context, const char *line,
                                    const char *unless_in)
{
    EACH (const Binding, binding, keymap->bindings)
        if (binding->line && strcmp(binding->line, line) == 0 && strcmp(binding->context, context) == 0 &&
            !keymap_continues(keymap, context, binding->keys) &&
            !(unless_in && (keymap_find(keymap, unless_in, binding->keys) ||
                            keymap_continues(keymap, unless_in, binding->keys))))
            return binding;
    return NULL;
}

const char *keymap_keys_for(const Keymap *keymap, const char *context, const char *line)
{
    const Binding *binding = first_binding(keymap, context, line, NULL);
    if (!binding && strcmp(context, "edit") != 0)
        binding = first_binding(keymap, "global", line, context);
    return binding ? binding->keys : NULL;
}
