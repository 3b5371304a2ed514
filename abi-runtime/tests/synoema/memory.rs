//! Counts, the pool, regions and the arena.

use crate::*;

const MIB: i64 = 1 << 20;

#[test]
fn dec_is_shallow_and_the_dead_node_comes_next_for_its_size() {
    let child = Value::float(1.0);
    let cell = synoema_cons(child, NIL);
    synoema_inc(cell);
    synoema_dec(cell);
    assert_eq!(words(cell), [1]);
    synoema_dec(cell);
    assert_eq!((is_node(cell), words(child)), (false, [1]));
    let others = [Value::float(0.0), con(0, &[NIL; 2]), con(0, &[NIL; 17])];
    assert!(others.iter().all(|other| other.0 & !7 != cell.0));
    let reused = synoema_make_con(4, 1, 0, 0);
    assert_eq!((reused.0, words(reused)), (cell.0 + 1, [1, 4, 0]));
}

#[test]
fn the_pool_holds_the_newest_256() {
    let cells = Vec::from_iter((0..300).map(|n| synoema_cons(Value(n), NIL)));
    cells.iter().for_each(|&cell| _ = synoema_dec(cell));
    assert_eq!(synoema_pool_len(), 256);
    assert!(cells[44..].iter().rev().all(|&cell| synoema_cons(NIL, NIL) == cell));
    assert!(!cells.contains(&synoema_cons(NIL, NIL)));
}

#[test]
fn release_frees_all_that_is_not_shared() {
    let (shared, own, hash) = (Value::string("shared"), Value::float(1.0), Value::string("hash"));
    synoema_inc(shared);
    let record = synoema_record_new(1);
    synoema_record_set(record, 0, hash.0, own);
    let function = closure(first_capture, &[record]);
    let twin = synoema_make_closure(1, words::<3>(function)[2]);
    synoema_release(list([con(0, &[shared, function]), Value(3)]));
    assert_eq!([function, record].map(is_node), [false, true]);
    synoema_release(twin);
    assert_eq!([record, own].map(is_node), [false; 2]);
    assert_eq!(([shared, hash].map(words), synoema_pool_len()), ([[1]; 2], 8));
}

#[test]
fn a_closure_does_not_release_the_heir_of_its_dead_environment() {
    let code = first_capture as *const () as i64;
    let dead = synoema_env_alloc(5);
    synoema_release(synoema_make_closure(code, dead));
    let stale = synoema_make_closure(code, dead);
    assert_eq!(synoema_env_alloc(5), dead);
    synoema_release(stale);
    assert_ne!(synoema_env_alloc(5), dead);
}

#[test]
fn the_arena_starts_at_8_mib_grows_and_is_reset() {
    let first = synoema_cons(Value(0), NIL);
    assert_eq!((arena_capacity(), arena_save()), (8 * MIB, 24));
    let long = (1..400_000).fold(first, |tail, n| synoema_cons(Value(n), tail));
    assert_eq!((arena_capacity(), synoema_length(long)), (16 * MIB, 400_000));
    synoema_release(long);
    assert!(!is_node(first));
    let survivor = Value::float(1.0);
    arena_reset();
    assert_eq!((arena_capacity(), arena_save(), synoema_pool_len()), (8 * MIB, 0, 0));
    assert!(!is_node(survivor));
    assert_eq!(synoema_cons(NIL, NIL), first);
}

#[test]
fn a_region_reclaims_nodes_beyond_the_first_page() {
    let kept = Value::string("kept");
    for size in [9 * MIB, 10 * MIB] {
        synoema_region_enter();
        let large = synoema_make_con(0, size / 8, 0, 0);
        assert_eq!(synoema_con_arity(large), size / 8);
        synoema_region_exit();
        assert_eq!((arena_save(), arena_capacity()), (24, 8 * MIB + size + 16));
    }
    assert_eq!(synoema_cons(NIL, NIL).0, (kept.0 & !7) + 24);
    arena_reset();
    synoema_make_con(0, 9 * MIB / 8, 0, 0);
    arena_restore(0);
    assert_eq!(arena_save(), 0);
    arena_reset();
    assert_eq!(arena_capacity(), 8 * MIB);
}

#[test]
fn a_region_stays_readable_until_the_next_allocation() {
    synoema_region_enter();
    let (first, second, dead) = (Value::float(1.0), Value::float(2.0), list([NIL]));
    synoema_dec(dead);
    synoema_region_exit();
    assert_eq!((arena_save(), synoema_float_get(second)), (0, 2.0));
    assert_eq!(synoema_cons(NIL, NIL).0, first.0 & !7);
    assert_eq!((is_node(second), synoema_pool_len()), (false, 0));
}

#[test]
fn an_accumulator_survives_the_region_exit_before_each_tail_call() {
    let repeat = |start, step: fn(Value) -> Value| {
        (0..5).fold(start, |accumulator, _| {
            synoema_region_enter();
            let next = step(accumulator);
            synoema_region_exit();
            next
        })
    };
    assert_eq!(synoema_length(repeat(NIL, |rest| synoema_cons(Value(1), rest))), 5);
    let sum = repeat(Value::float(0.0), |sum| Value::float(synoema_float_get(sum) + 1.0));
    assert_eq!(sum.view(), View::Float(5.0));
    let doubled = repeat(Value::string("a"), |text| synoema_str_concat(text, text));
    assert_eq!(doubled.view(), View::Str([b'a'; 32].into()));
    // SAFETY: the bytes are those of the string.
    let shortened = repeat(doubled, |text| unsafe {
        synoema_str_new(synoema_str_data(text) + 1, synoema_str_len(text) - 1)
    });
    assert_eq!(shortened.view(), View::Str([b'a'; 27].into()));
}

#[test]
fn regions_beyond_64_do_not_close_outer_ones() {
    synoema_region_exit();
    for _ in 0..70 {
        synoema_region_enter();
        Value::float(0.0);
    }
    for depth in (0..70).rev() {
        synoema_region_exit();
        assert_eq!(arena_save(), 16 * if depth < 64 { depth } else { 70 });
    }
}

#[test]
fn restore_takes_only_the_start_of_a_node() {
    let cell = list([Value(1)]);
    let saved = arena_save();
    let later = list([Value(2)]);
    synoema_region_enter();
    assert!(error_of(|| arena_restore(8)).ends_with("no node starts at offset 8"));
    assert!(error_of(|| arena_restore(-8)).ends_with("the offset is negative: -8"));
    arena_restore(i64::MAX);
    assert_eq!(arena_save(), 48);
    arena_restore(saved);
    assert_eq!([cell, later].map(is_node), [true, false]);
    con(0, &[NIL; 5]);
    synoema_region_exit();
    assert_eq!(arena_save(), saved);
}

#[test]
fn a_call_during_thread_exit_is_a_soft_error() {
    struct Late(std::sync::mpsc::Sender<String>);
    impl Drop for Late {
        fn drop(&mut self) {
            self.0.send(error_of(|| synoema_cons(NIL, NIL))).unwrap();
        }
    }
    thread_local!(static LATE: std::cell::Cell<Option<Late>> = const { std::cell::Cell::new(None) });
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(|| {
        LATE.set(Some(Late(sender)));
        synoema_cons(NIL, NIL)
    });
    assert!(receiver.recv().unwrap().contains("the thread is exiting"));
}
