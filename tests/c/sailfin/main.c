#include "client.h"

static struct {
    const char *name;
    void (*run)(void);
} cases[128];
static size_t count;
char **case_arguments;

void add_case(const char *name, void (*run)(void)) {
    CHECK(count < sizeof cases / sizeof *cases);
    cases[count].name = name;
    cases[count++].run = run;
}

/* Some cases ask for more memory than there is, and some need their frames on the real stack. */
const char *__asan_default_options(void) {
    return "allocator_may_return_null=1:detect_stack_use_after_return=0";
}

/* Runs the case with this name, or every case whose name starts with it if it ends in `_`. */
int main(int argc, char **argv) {
    CHECK(argc >= 2);
    case_arguments = argv + 2;
    size_t len = strlen(argv[1]), ran = 0;
    for (size_t i = 0; i < count; i++) {
        if (strncmp(cases[i].name, argv[1], len + (argv[1][len - 1] != '_')) == 0) {
            cases[i].run();
            ran++;
        }
    }
    CHECK(ran > 0);
    return 0;
}
