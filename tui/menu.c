/* Lists the drills on the terminal, and reads the user's choice. */
#include "tui/menu.h"

#include <stdio.h>
#include <unistd.h>

#include "common/drill_book.h"
#include "common/local_socket.h"
#include "common/text.h"

enum { TEXT_WIDTH = 52 };

bool menu_is_wanted(Arena *arena)
{
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && !local_socket_answers(default_socket(arena));
}

static void print_drills(const Table *drills)
{
    puts("No backend is running. Play a drill:\n");
    for (Row row = {drills}; row.index < drills->rows.count; row.index++) {
        Words lines = text_wrap(drills->arena, row_text(row, *row_text(row, "teaches") ? "teaches" : "title"),
                                TEXT_WIDTH);
        printf("%3d  %-20s %s\n", row.index + 1, row_text(row, "name"), lines.items[0]);
        for (int i = 1; i < lines.count; i++)
            printf("%26s%s\n", "", lines.items[i]);
    }
}

const char *menu_choose_drill(Arena *arena)
{
    Table drills = {arena};
    Notes notes = {arena};
    const char *answer = NULL;
    drill_list(&drills, &notes);
    print_drills(&drills);
    notes_report(&notes, "gridcon");
    while (printf("\nIts number or name, Enter for the first, or q: ") > 0 && fflush(stdout) == 0 &&
           (answer = file_read_line(arena, stdin))) {
        double number = 1;
        if (text_same(answer, "q"))
            break;
        bool is_number = !*answer || number_parse(answer, &number);
        for (Row row = {&drills}; row.index < drills.rows.count; row.index++)
            if (is_number ? number == row.index + 1 : text_same(answer, row_text(row, "name")))
                return row_text(row, "name");
        Words names = {0};
        for (Row row = {&drills}; row.index < drills.rows.count; row.index++)
            PUSH(arena, names, row_text(row, "name"));
        const char *nearest = names_nearest(answer, &names);
        printf("There is no such drill.%s", nearest ? arena_printf(arena, " Did you mean %s?", nearest) : "");
    }
    return NULL;
}
