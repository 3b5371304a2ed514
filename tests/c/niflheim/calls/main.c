#include "calls.h"

#include <signal.h>
#include <unistd.h>

const RtExtendedType plain_class = {.base = CLASS("Plain")};
sigjmp_buf after_abort;
static int report_pipe[2], real_stderr;

void *pin(void *object) {
    ((RtObjHeader *)object)->gc_flags |= RT_GC_FLAG_PINNED;
    return object;
}

void *text(const char *bytes) { return pin(rt_array_from_bytes_u8((const uint8_t *)bytes, strlen(bytes))); }

static void leave_abort(int signal) { siglongjmp(after_abort, signal); }

void capture_report(void) {
    CHECK(pipe(report_pipe) == 0 && (real_stderr = dup(2)) >= 0 && dup2(report_pipe[1], 2) == 2);
    signal(SIGABRT, leave_abort);
}

void check_report(const char *file, int line, const char *message) {
    char found[512] = {0}, expected[512];
    signal(SIGABRT, SIG_DFL);
    CHECK(dup2(real_stderr, 2) == 2 && close(real_stderr) == 0 && close(report_pipe[1]) == 0);
    CHECK(read(report_pipe[0], found, sizeof found - 1) >= 0 && close(report_pipe[0]) == 0);
    snprintf(expected, sizeof expected, "panic: %s\n", message);
    if (strcmp(found, expected) != 0) {
        fprintf(stderr, "%s:%d: expected\n%sbut found\n%s", file, line, expected, found);
        exit(1);
    }
}

int main(void) {
    CHECK(atexit(rt_shutdown) == 0);
    arrays();
    numbers();
    classes();
    files();
    return 0;
}
