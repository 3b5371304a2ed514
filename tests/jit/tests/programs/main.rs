//! Synoema programs, compiled by Cranelift and run against the runtime.

#![cfg(target_pointer_width = "64")]

mod jit;

use abi_runtime::synoema::{
    Value, View, arena_save, run, synoema_inc, synoema_task_new, synoema_try_await,
};
use cranelift_codegen::ir::InstBuilder;
use jit::{Code, Jit};
use std::iter::successors;

fn call(code: Code, first: i64, second: i64) -> Result<Value, String> {
    // SAFETY: each test passes the kinds of value that its program expects.
    run(|| Value(unsafe { code(first, second) })).map_err(|error| error.into_message())
}

fn elements(list: Value) -> Vec<i64> {
    let cell = |list: Value| match list.view() {
        View::List { head, tail } => Some((head.0, tail)),
        _ => None,
    };
    successors(cell(list), |&(_, tail)| cell(tail)).map(|(head, _)| head).collect()
}

/// ```text
/// countdown 0 = []           countdown n = n : countdown (n - 1)
/// map f [] = []              map f (x : xs) = f x : map f xs
/// add_all xs k = map (\x -> x + k) xs
/// ```
///
/// `map` consumes its list as Perceus would: a shared cell keeps its tail.
fn list_programs() -> (Code, Code) {
    let mut jit = Jit::default();
    let countdown = jit.define("countdown", |f, [n, unit]| {
        f.return_if_zero(n, |f| f.call("synoema_nil", &[]));
        let one = f.int(1);
        let less = f.builder.ins().isub(n, one);
        let rest = f.call("countdown", &[less, unit]);
        f.call("synoema_cons", &[n, rest])
    });
    jit.define("add", |f, [environment, x]| {
        let k = f.load(environment, 0);
        f.builder.ins().iadd(x, k)
    });
    jit.define("map", |f, [function, list]| {
        f.return_if_zero(list, |_| list);
        let (head, tail) = (f.call("synoema_head", &[list]), f.call("synoema_tail", &[list]));
        f.call("synoema_inc", &[tail]);
        f.call("synoema_release", &[list]);
        let mapped = f.apply(function, head);
        let rest = f.call("map", &[function, tail]);
        f.call("synoema_cons", &[mapped, rest])
    });
    let add_all = jit.define("add_all", |f, [list, k]| {
        let function = f.closure("add", &[k]);
        let mapped = f.call("map", &[function, list]);
        f.call("synoema_release", &[function]);
        mapped
    });
    (countdown, add_all)
}

#[test]
fn a_closure_maps_a_shared_list_and_leaves_it_intact() {
    let (countdown, add_all) = list_programs();
    let list = call(countdown, 4, 0).unwrap();
    synoema_inc(list);
    assert_eq!(elements(call(add_all, list.0, 10).unwrap()), [14, 13, 12, 11]);
    assert_eq!(elements(list), [4, 3, 2, 1]);
    assert_eq!(call(add_all, 12, 1), Err("synoema_head: 12 is not a live list".into()));
}

#[test]
fn a_steady_map_loop_reuses_nodes_and_the_arena_stays_flat() {
    let (countdown, add_all) = list_programs();
    let mut list = call(countdown, 200, 0).unwrap();
    for _ in 0..200 {
        list = call(add_all, list.0, 1).unwrap();
        // The cells, one closure, and one environment.
        assert_eq!(arena_save(), 200 * 24 + 24 + 16);
    }
    assert_eq!(elements(list), Vec::from_iter((201..=400).rev()));
}

#[test]
fn a_match_chooses_by_constructor_and_does_float_arithmetic() {
    let mut jit = Jit::default();
    // area (Square s) = s * s;  area _ = -1
    jit.define("area", |f, [shape, unit]| {
        let tag = f.call("synoema_con_get_tag", &[shape]);
        f.return_if_zero(tag, |f| {
            let side = f.call("synoema_con_get_field", &[shape, unit]);
            let side = f.call("synoema_float_get", &[side]);
            let area = f.builder.ins().fmul(side, side);
            f.builder.ins().fcvt_to_sint(cranelift_codegen::ir::types::I64, area)
        });
        f.int(-1)
    });
    let area_of = jit.define("area_of", |f, [tag, side_bits]| {
        let (zero, one) = (f.int(0), f.int(1));
        let shape = f.call("synoema_make_con", &[tag, one, zero, zero]);
        let side = f.call("synoema_float_new", &[side_bits]);
        f.call("synoema_con_set", &[shape, zero, side]);
        f.call("area", &[shape, zero])
    });
    let side = 4.5_f64.to_bits() as i64;
    assert_eq!([0, 1].map(|tag| call(area_of, tag, side)), [Ok(Value(20)), Ok(Value(-1))]);
}

#[test]
fn a_soft_error_crosses_compiled_frames_by_plain_returns() {
    const MESSAGE: &str = "division by zero";
    let mut jit = Jit::default();
    jit.define("divide", |f, [environment, _]| {
        let (a, b) = (f.load(environment, 0), f.load(environment, 8));
        f.return_if_zero(b, |f| {
            let text = [f.int(MESSAGE.as_ptr() as i64), f.int(MESSAGE.len() as i64)];
            let message = f.call("synoema_str_new", &text);
            f.call("synoema_error", &[message])
        });
        f.builder.ins().sdiv(a, b)
    });
    let bare = jit.define("bare", |f, operands| {
        let (thunk, unit) = (f.closure("divide", &operands), f.int(0));
        f.apply(thunk, unit)
    });
    let scoped = jit.define("scoped", |f, operands| {
        let thunk = f.closure("divide", &operands);
        f.call("synoema_scope_result", &[thunk])
    });
    let as_task = jit.define("as_task", |f, [task, divisor]| {
        let dividend = f.int(12);
        let value = f.call("bare", &[dividend, divisor]);
        f.call("synoema_task_complete", &[task, value])
    });
    let awaited = |divisor| {
        let task = synoema_task_new();
        assert_eq!(
            std::thread::spawn(move || call(as_task, task, divisor)).join().unwrap(),
            Ok(Value(0))
        );
        synoema_try_await(task)
    };
    let open = |result: Value| match result.view() {
        View::Con { index, fields } => (index, fields[0].view()),
        other => panic!("not a Result: {other:?}"),
    };

    assert_eq!([call(bare, 12, 4), call(bare, 12, 0)], [Ok(Value(3)), Err(MESSAGE.into())]);
    let expected = [(0, View::Immediate(3)), (1, View::Str(MESSAGE.into()))];
    assert_eq!([4, 0].map(|divisor| open(call(scoped, 12, divisor).unwrap())), expected);
    assert_eq!([4, 0].map(|divisor| open(awaited(divisor))), expected);
}
