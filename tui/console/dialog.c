/* Fills a dialog with prose, tables and previews, and draws it with scrolling. */
#include "tui/console/dialog.h"

#include <string.h>

#include "common/render.h"
#include "tui/widgets/listing.h"

enum { LEAST_WIDTH = 78, SIDEWAYS_STEP = 16, NARROW_ROW_COLUMNS = 6 };

void dialog_open(Dialog *dialog, const char *title)
{
    dialog_close(dialog);
    dialog->open = true;
    dialog->title = arena_text(&dialog->arena, title);
}

void dialog_close(Dialog *dialog)
{
    arena_free(&dialog->arena);
    *dialog = (Dialog){0};
}

static void add(Dialog *dialog, DialogLine line)
{
    char *rest = arena_text(&dialog->arena, line.text);
    do {
        line.text = strsep(&rest, "\n");
        PUSH(&dialog->arena, dialog->lines, line);
    } while (rest && *rest);
}

void dialog_add_prose(Dialog *dialog, Emphasis emphasis, const char *text)
{
    add(dialog, (DialogLine){text, emphasis, true});
}

void dialog_add_lines(Dialog *dialog, Emphasis emphasis, const char *text)
{
    add(dialog, (DialogLine){text, emphasis, false});
}

void dialog_add_sentence(Dialog *dialog, SummaryLine sentence)
{
    add(dialog, (DialogLine){sentence.text, sentence.emphasis, true,
                             sentence.label ? arena_text(&dialog->arena, sentence.label) : NULL});
}

static void add_sentences(Dialog *dialog, SummaryLines sentences)
{
    EACH (const SummaryLine, sentence, sentences)
        dialog_add_sentence(dialog, *sentence);
}

static void add_table(Dialog *dialog, const Table *table)
{
    if (summary_is_of_topics(table)) {
        add_sentences(dialog, summary_of_topics(&dialog->arena, table));
        return;
    }
    Buffer text = {.arena = &dialog->arena};
    int first = dialog->lines.count;
    render_text(table, &text);
    dialog_add_lines(dialog, EMPHASIS_NONE, buffer_text(&text));
    dialog->lines.items[first].emphasis = EMPHASIS_QUIET;
}

static void add_notes(Dialog *dialog, const Notes *notes)
{
    if (notes->lines.count && dialog->lines.count)
        dialog_add_lines(dialog, EMPHASIS_NONE, "");
    EACH (const char *, note, notes->lines)
        dialog_add_prose(dialog, EMPHASIS_NONE, *note);
}

static bool is_one_wide_row(const Table *table)
{
    return table->rows.count == 1 && table->column_count > NARROW_ROW_COLUMNS;
}

void dialog_add_reply(Dialog *dialog, const Reply *reply)
{
    const Table *table = &reply->table;
    Buffer text = {.arena = &dialog->arena};
    if (is_one_wide_row(table)) {
        render_fields(table, &text);
        dialog_add_prose(dialog, EMPHASIS_NONE, buffer_text(&text));
    } else {
        add_table(dialog, table);
    }
    if (table->omitted)
        dialog_add_prose(dialog, EMPHASIS_QUIET,
                         arena_printf(&dialog->arena, "%s more rows; narrow the query, or use --offset.",
                                      number_mw(table->omitted).text));
    add_notes(dialog, &reply->notes);
}

static void add_gap(Dialog *dialog)
{
    if (dialog->lines.count)
        dialog_add_lines(dialog, EMPHASIS_NONE, "");
}

void dialog_add_explanation(Dialog *dialog, const Reply *reply)
{
    add_notes(dialog, &reply->notes);
    add_gap(dialog);
    add_table(dialog, &reply->table);
}

static Emphasis emphasise_effect(Row row)
{
    const char *detail = row_text(row, "detail");
    if (text_starts(detail, "OVERLOAD") || text_starts(detail, "SHORT") ||
        (text_ends(row_text(row, "name"), "unmet") && row_number(row, "after") > 0))
        return EMPHASIS_ALARM;
    return row_number(row, "change") == 0 ? EMPHASIS_QUIET : EMPHASIS_NONE;
}

static void add_effects(Dialog *dialog, const Reply *reply, bool of_money)
{
    Table effects = summary_effects(&dialog->arena, reply, of_money);
    if (!effects.rows.count)
        return;
    add_gap(dialog);
    if (!of_money && summary_caption(reply))
        dialog_add_prose(dialog, EMPHASIS_QUIET, summary_caption(reply));
    int first = dialog->lines.count + 1;
    add_table(dialog, &effects);
    for (Row row = {&effects, 0}; row.index < effects.rows.count; row.index++)
        dialog->lines.items[first + row.index].emphasis = emphasise_effect(row);
}

void dialog_add_preview(Dialog *dialog, const Reply *reply)
{
    add_sentences(dialog, summary_lines(&dialog->arena, reply));
    if (!summary_has(reply))
        add_notes(dialog, &reply->notes);
    if (is_one_wide_row(&reply->table))
        dialog_add_sentence(
            dialog, (SummaryLine){"Fields:", render_brief(&dialog->arena, &reply->table), EMPHASIS_QUIET});
    add_effects(dialog, reply, false);
    add_effects(dialog, reply, true);
    if (!is_one_wide_row(&reply->table)) {
        add_gap(dialog);
        add_table(dialog, &reply->table);
    }
}

void dialog_ask(Dialog *dialog, const char *word)
{
    dialog->confirm_word = word;
    dialog->question = word ? arena_printf(&dialog->arena, "Type %s to confirm: ", word)
                            : "Nothing has changed yet. Go ahead?";
}

bool dialog_take_answer(Dialog *dialog)
{
    const char *answer = text_trim(arena_text(&dialog->arena, dialog->answer.text));
    bool is_right =
        !dialog->confirm_word || (!dialog->answer.overflowed && text_same(answer, dialog->confirm_word));
    dialog->answer = (Editor){0};
    return is_right;
}

void dialog_scroll(Dialog *dialog, Action action)
{
    if (action == ACTION_LEFT || action == ACTION_RIGHT)
        dialog->left += action == ACTION_LEFT ? -SIDEWAYS_STEP : SIDEWAYS_STEP;
    else
        listing_move(action, dialog->page, dialog->total - dialog->page + 1, &dialog->top);
}

static const char *skip_columns(const char *text, int columns)
{
    while (*text && columns > 0)
        columns -= character_width(utf8_next(&text));
    return text;
}

static void draw_question(const Dialog *dialog, Canvas *canvas, Rect line)
{
    canvas_write(canvas, &line, dialog->confirm_word ? STYLE(ALARM) : STYLE(STRONG), dialog->question);
    if (dialog->confirm_word)
        editor_draw(&dialog->answer, canvas, line, true);
}

void dialog_draw(Dialog *dialog, Canvas *canvas, Rect room)
{
    LIST(DialogLine) lines = {0};
    int widest = 0, asking = dialog->question ? 2 : 0;
    EACH (const DialogLine, line, dialog->lines)
        widest = max_int(widest, line->wraps ? 0 : text_width(line->text));
    int width = min_int(room.width, max_int(LEAST_WIDTH, widest + 4));
    dialog->left = max_int(0, min_int(dialog->left, widest + 4 - width));
    EACH (const DialogLine, line, dialog->lines) {
        Words pieces = line->wraps
                           ? summary_wrap(&canvas->frame, (SummaryLine){line->label, line->text}, width - 4)
                           : (Words){&(const char *){skip_columns(line->text, dialog->left)}, 1};
        EACH (const char *, piece, pieces)
            PUSH(&canvas->frame, lines, (DialogLine){*piece, line->emphasis});
    }
    int height = min_int(room.height, lines.count + asking + 2);
    Rect box = {room.x + (room.width - width) / 2, room.y + (room.height - height) / 2, width, height};
    Rect inside = rect_inset(box, 2, 1), title = rect_line(rect_inset(box, 1, 0), 0);
    dialog->total = lines.count;
    dialog->page = max_int(0, inside.height - asking);
    dialog->top = max_int(0, min_int(dialog->top, lines.count - dialog->page));
    canvas_box(canvas, box, false);
    if (dialog->page < lines.count)
        canvas_write_right(canvas, &title, STYLE(QUIET),
                           arena_printf(&canvas->frame, " lines %d-%d of %d ", dialog->top + 1,
                                        dialog->top + dialog->page, lines.count));
    canvas_write(canvas, &title, STYLE(STRONG), arena_printf(&canvas->frame, " %s ", dialog->title));
    for (int i = dialog->top; i < dialog->top + dialog->page && i < lines.count; i++)
        canvas_write(canvas, (Rect[]){rect_line(inside, i - dialog->top)}, (Style){lines.items[i].emphasis},
                     lines.items[i].text);
    if (dialog->question)
        draw_question(dialog, canvas, rect_line(inside, inside.height - 1));
}
