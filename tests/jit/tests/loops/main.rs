//! Self tail calls and errors, in the shapes that the compiler at `01aa8ba` emits.

#![cfg(target_pointer_width = "64")]

#[allow(dead_code, reason = "some of it serves only the tests of jumps")]
#[path = "../programs/jit.rs"]
mod jit;

use abi_runtime::synoema::{Value, View, run, synoema_show_any};
use cranelift_codegen::ir::{self, InstBuilder, types::I64};
use jit::{Body, Jit};

/// The 64-bit FNV-1a digest of `x`.
const X: i64 = 0xaf63_f54c_8602_1707_u64 as i64;

type Start = fn(&mut Body) -> ir::Value;
/// From the counter and the old accumulator to the new one.
type Step = fn(&mut Body, ir::Value, ir::Value) -> ir::Value;

/// Checks the shown result of `go 5 start`, with a region entered on each turn and on the first only.
///
/// ```text
/// go 0 acc = finish acc
/// go n acc = go (n - 1) (step n acc)
/// ```
#[track_caller]
fn check(start: Start, step: Step, finish: Step, expected: &str) {
    for on_each_turn in [true, false] {
        let mut jit = Jit::default();
        jit.define("go", |f, [n, accumulator]| {
            let enter_if =
                |f: &mut Body, now: bool| now.then(|| f.call("synoema_region_enter", &[]));
            enter_if(f, !on_each_turn);
            let turn = f.builder.create_block();
            f.builder.ins().jump(turn, &[n.into(), accumulator.into()]);
            let [n, accumulator] = [(); 2].map(|()| f.builder.append_block_param(turn, I64));
            f.builder.switch_to_block(turn);
            enter_if(f, on_each_turn);
            let (done, again) = (f.builder.create_block(), f.builder.create_block());
            f.builder.ins().brif(n, again, &[], done, &[]);

            f.builder.switch_to_block(again);
            let (next, one) = (step(f, n, accumulator), f.int(1));
            let less = f.builder.ins().isub(n, one);
            f.call("synoema_region_exit", &[]);
            f.builder.ins().jump(turn, &[less.into(), next.into()]);

            f.builder.switch_to_block(done);
            finish(f, n, accumulator)
        });
        let main = jit.define("main", |f, [n, _]| {
            f.call("synoema_region_enter", &[]);
            let start = start(f);
            f.call("go", &[n, start])
        });
        // SAFETY: `main` takes a count, and ignores its second word.
        let result = run(|| Value(unsafe { main(5, 0) })).unwrap();
        // SAFETY: the programs' only name is a static string.
        assert_eq!(unsafe { synoema_show_any(result) }.view(), View::Str(expected.into()));
    }
}

const ITSELF: Step = |_, _, accumulator| accumulator;

fn static_text(f: &mut Body, text: &'static str) -> [ir::Value; 2] {
    [f.int(text.as_ptr().expose_provenance() as i64), f.int(text.len() as i64)]
}

fn string(f: &mut Body, text: &'static str) -> ir::Value {
    let text = static_text(f, text);
    f.call("synoema_str_new", &text)
}

fn float(f: &mut Body, number: f64) -> ir::Value {
    let bits = f.int(number.to_bits() as i64);
    f.call("synoema_float_new", &[bits])
}

#[test]
fn a_cons_onto_the_accumulator() {
    check(|f| f.int(0), |f, n, old| f.call("synoema_cons", &[n, old]), ITSELF, "[1 2 3 4 5]");
}

#[test]
fn a_float_sum() {
    let step: Step = |f, _, old| {
        let term = float(f, 1.5);
        f.call("synoema_float_add", &[old, term])
    };
    check(|f| float(f, 0.25), step, ITSELF, "7.75");
}

#[test]
fn a_new_list_from_the_old_head() {
    let step: Step = |f, n, old| {
        let nil = f.int(0);
        let last = f.call("synoema_cons", &[n, nil]);
        let head = f.call("synoema_head", &[old]);
        let sum = f.builder.ins().iadd(head, n);
        f.call("synoema_cons", &[sum, last])
    };
    let start: Start = |f| {
        let bounds = [f.int(100), f.int(101)];
        f.call("synoema_range", &bounds)
    };
    check(start, step, ITSELF, "[115 1]");
}

#[test]
fn a_string_and_a_literal_that_is_made_first() {
    let step: Step = |f, _, old| {
        let literal = string(f, "x");
        f.call("synoema_concat", &[old, literal])
    };
    check(|f| string(f, ">"), step, ITSELF, ">xxxxx");
}

#[test]
fn a_new_record_from_the_old_fields() {
    fn record(f: &mut Body, x: impl FnOnce(&mut Body) -> ir::Value) -> ir::Value {
        let [zero, one, hash] = [0, 1, X].map(|word| f.int(word));
        let record = f.call("synoema_record_new", &[one]);
        let x = x(f);
        f.call("synoema_record_set", &[record, zero, hash, x]);
        record
    }
    const FIELD: Step = |f, _, record| {
        let hash = f.int(X);
        f.call("synoema_record_get", &[record, hash])
    };
    let step: Step = |f, n, old| {
        record(f, |f| {
            let x = FIELD(f, n, old);
            f.builder.ins().iadd(x, n)
        })
    };
    check(|f| record(f, |f| f.int(100)), step, FIELD, "115");
}

#[test]
fn a_new_constructor_from_the_old_field() {
    fn total(f: &mut Body, field: impl FnOnce(&mut Body, ir::Value) -> ir::Value) -> ir::Value {
        let ([zero, one], [name, len]) = ([0, 1].map(|word| f.int(word)), static_text(f, "Total"));
        let con = f.call("synoema_make_con", &[zero, one, name, len]);
        let field = field(f, zero);
        f.call("synoema_con_set", &[con, zero, field]);
        con
    }
    let step: Step = |f, n, old| {
        total(f, |f, index| {
            let field = f.call("synoema_con_get_field", &[old, index]);
            f.builder.ins().iadd(field, n)
        })
    };
    check(|f| total(f, |f, _| f.int(100)), step, ITSELF, "Total 115");
}

/// ```text
/// pick n = ? n == 0 -> error "no function" : \x -> n
/// main n = map (\x -> pick x x) [n..2]
/// ```
#[test]
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
fn an_error_ends_the_run_before_its_result_is_called() {
    let mut jit = Jit::default();
    jit.define("captured", |f, [environment, _]| f.load(environment, 0));
    jit.define("pick", |f, [n, _]| {
        f.return_if_zero(n, |f| {
            let message = string(f, "no function");
            f.call("synoema_error", &[message])
        });
        f.closure("captured", &[n])
    });
    jit.define("each", |f, [_, x]| {
        let function = f.call("pick", &[x, x]);
        f.apply(function, x)
    });
    let main = jit.define("main", |f, bounds| {
        let (each, list) = (f.closure("each", &[]), f.call("synoema_range", &bounds));
        let mapped = f.call("synoema_map", &[each, list]);
        f.call("synoema_show_any", &[mapped])
    });
    let from = |n| {
        // SAFETY: `main` takes two integers, and the closure around it owns nothing.
        let outcome = unsafe { abi_runtime::synoema::run_until_error(|| Value(main(n, 2))) };
        outcome.map(Value::view).map_err(|error| error.into_message())
    };
    for _ in 0..2 {
        assert_eq!(from(-1), Err("no function".into()));
        assert_eq!(from(1), Ok(View::Str("[1 2]".into())));
    }
}
