/* The C half of the example. Every type that it uses comes from a generated header. */
#include "niflheim.h"
#include "routes.h"

static Gc_Stop *new_stop(uint32_t id) {
    Gc_Stop *stop = rt_alloc_obj(NULL, &STOP_TYPE, sizeof(Gc_Stop) - sizeof(RtObjHeader));
    stop->value.id = id;
    return stop;
}

/* Builds a ring with Rust, and cuts it in two. `show` sees the line before and after. */
void client_run(void (*show)(void *line)) {
    void *roots[1];
    RtRootFrame frame;
    rt_init();
    rt_root_frame_init(&frame, roots, 1);
    rt_push_roots(rt_thread_state(), &frame);

    /* Stops 10, 20, 30 and 40, in a ring. */
    Gc_Stop *first = roots[0] = new_stop(10), *last = first;
    for (uint32_t id = 20; id <= 40; id += 10) last = last->value.next = new_stop(id);
    last->value.next = first;

    /* From here on, all that keeps anything alive is this frame's slot with Rust's line in it. */
    Gc_Line *line = roots[0] = rt_checked_cast(routes_open_line(first, 'A'), &LINE_TYPE);
    show(line);

    /* Close the ring before stop 30. The rest becomes a ring of its own that nothing leads to. */
    Gc_Stop *cut = line->value.first;
    while (cut->value.next->value.id != 30) cut = cut->value.next;
    last->value.next->value.next = cut->value.next;
    cut->value.next = line->value.first;

    rt_gc_collect(NULL);
    show(line);
    rt_pop_roots(rt_thread_state());
}
