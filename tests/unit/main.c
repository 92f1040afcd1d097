/* Runs every test that TEST enrolled. CK_RUN_CASE=FILE runs those of one source file. */
#include <locale.h>

#include "tests/unit/test.h"

/* The linker marks the ends of the section. */
extern const TTest *const first_test[] __asm__("__start_unit_tests");
extern const TTest *const end_of_tests[] __asm__("__stop_unit_tests");

int main(void)
{
    Suite *suite = suite_create("gridcon");
    TCase *group = NULL;
    const char *file = "";
    setlocale(LC_CTYPE, "C.UTF-8");
    for (const TTest *const *test = first_test; test != end_of_tests; test++) {
        if (strcmp((*test)->file, file) != 0) {
            file = (*test)->file;
            group = tcase_create(file);
            tcase_set_timeout(group, 120);
            suite_add_tcase(suite, group);
        }
        tcase_add_test(group, *test);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0;
}
