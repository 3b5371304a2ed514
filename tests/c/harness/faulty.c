/* Makes the mistakes that the first argument names, and ends as the second says. */
#include "check.h"
#include <string.h>

static char *volatile block;
static volatile char sink;

int main(int argc, char **argv) {
    CHECK(argc == 3);
    block = malloc(8);
    if (strstr(argv[1], "overrun")) sink = block[8];
    if (strstr(argv[1], "uninitialised") && block[0] == 1) sink = 1;
    if (strstr(argv[1], "leak")) {
        for (int i = 0; i < 100; i++) block = malloc(8);
    }
    free(block);
    if (strstr(argv[1], "use after free")) sink = block[0];

    fputs("last words", stderr);
    if (strcmp(argv[2], "abort") == 0) abort();
    return atoi(argv[2]);
}
