/* Runs each call in a process of its own, since a wrong one may crash. Prints those that fail. */
#define _POSIX_C_SOURCE 200809L
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

void start(size_t signature, size_t round);
bool all_arrived(void);

/* For each signature, the call into Rust and then the call back. */
extern void (*const calls[])(void);

static bool works(size_t call) {
    pid_t child = fork();
    if (child == 0) {
        const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGABRT};
        for (size_t n = 0; n < sizeof crashes / sizeof *crashes; n++) signal(crashes[n], _exit);
        for (size_t round = 0; round < ROUNDS; round++) {
            start(call / 2, round);
            calls[call]();
            if (!all_arrived()) _exit(1);
        }
        _exit(0);
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child) _exit(2);
    return status == 0;
}

int main(void) {
    for (size_t call = 0; call < 2 * SIGNATURES; call++) {
        if (!works(call)) printf("%zu\n", call);
    }
}
