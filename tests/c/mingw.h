/* Included before each client that runs under Wine: what a port to Windows would add. */
#include <fcntl.h>
#include <io.h>

#define pipe(ends) _pipe(ends, 4096, _O_BINARY)

/* MinGW declares it without the attribute. */
__attribute__((noreturn)) void pthread_exit(void *result);

__attribute__((constructor)) static void keep_line_ends(void) {
    _setmode(1, _O_BINARY);
    _setmode(2, _O_BINARY);
}

/* X07 looks for it among the program's exports. */
#define x07_custom_allocator __declspec(dllexport) x07_custom_allocator
