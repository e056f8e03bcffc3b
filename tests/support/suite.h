/* The main function of a Check suite: `SUITE("graph", first_test, second_test)`. */
#ifndef AMQFT_TESTS_SUITE_H
#define AMQFT_TESTS_SUITE_H

#include <check.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* Check keeps an old macro by the name of a function in base/message.h. */
#undef fail

/* Calls `action` in a child process without standard error. 0 if it returns, -1 if it crashes. */
static inline int exit_status_of(void (*action)(void)) {
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        action();
        _exit(0);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* `tests` ends with NULL. */
static inline int suite_run(const char *name, const TTest *const *tests) {
    Suite *suite = suite_create(name);
    TCase *all = tcase_create(name);
    tcase_set_timeout(all, 300);
    for (; *tests; tests++)
        tcase_add_test(all, *tests);
    suite_add_tcase(suite, all);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

#define SUITE(name, ...) \
    int main(void) { \
        return suite_run(name, (const TTest *const[]){__VA_ARGS__, NULL}); \
    }

#endif
