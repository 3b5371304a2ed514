/* The end of threads and of the process. Each case is chosen by its name in argv. */
#include "check.h"
#include "niflheim.h"

#include <pthread.h>
#include <string.h>

static void *kept;

static void report(void) {
    rt_gc_collect(NULL);
    printf("%d of %d\n", (int)rt_box_get_i64(kept), (int)rt_gc_get_stats().tracked_object_count);
    rt_trace_pop();
    rt_shutdown();
}

/* Ends the process with a global root, a root frame and a call frame in use. */
static void *exit_in_mid_call(void *unused) {
    (void)unused;
    void *roots[1];
    RtRootFrame frame;
    rt_init();
    rt_root_frame_init(&frame, roots, 1);
    rt_push_roots(rt_thread_state(), &frame);
    rt_trace_push("exit_in_mid_call", "main.c", 1, 1);
    rt_gc_register_global_root(&kept);
    kept = rt_box_new_i64(7);
    roots[0] = rt_box_new_i64(8);
    CHECK(atexit(report) == 0);
    exit(0);
}

static void *use_the_heap(void *unused) {
    rt_init();
    rt_trace_push("use_the_heap", "main.c", 1, 1);
    rt_gc_register_global_root(&kept);
    kept = rt_vec_new();
    rt_gc_collect(NULL);
    rt_trace_pop();
    return unused;
}

static void on_a_worker(void *(*work)(void *)) {
    pthread_t worker;
    CHECK(pthread_create(&worker, NULL, work, NULL) == 0);
    CHECK(pthread_join(worker, NULL) == 0);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    if (strcmp(argv[1], "exit_on_main") == 0) {
        exit_in_mid_call(NULL);
    } else if (strcmp(argv[1], "exit_on_a_worker") == 0) {
        on_a_worker(exit_in_mid_call);
    } else if (strcmp(argv[1], "worker_returns") == 0) {
        on_a_worker(use_the_heap);
    } else if (strcmp(argv[1], "shutdown_at_once") == 0) {
        rt_init();
        rt_shutdown();
    } else if (strcmp(argv[1], "shutdown_twice") == 0) {
        use_the_heap(NULL);
        rt_shutdown();
        use_the_heap(NULL);
        rt_shutdown();
    } else {
        CHECK(strcmp(argv[1], "shutdown_in_atexit") == 0);
        CHECK(atexit(rt_shutdown) == 0);
        use_the_heap(NULL);
    }
}
