/* Valid as C and as C++. What it prints shows how far it got. */
#include "meter.h"
#include <stdio.h>

static int announce(void) {
    printf("constructor\n");
    return fflush(stdout);
}

#ifdef __cplusplus
int announced = announce();
#else
__attribute__((constructor)) static void run_announce(void) { announce(); }
#endif

int main(void) {
    Reading reading = {7};
    printf("read %u\n", (unsigned)meter_read(&reading));
    return 0;
}
