//! Fills fresh vectors a byte at a time. The arguments are `vec_u8` or `Vec`, and a vector's length.

use abi_runtime::x07::VecU8;
use std::hint::black_box;

const PUSHES: usize = 1 << 28;

#[inline(never)]
fn fill<V: Default + AsRef<[u8]>>(len: usize, push: impl Fn(&mut V, u8)) -> u64 {
    let mut sum = 0;
    for round in 0..PUSHES / len {
        let mut vec = V::default();
        for index in 0..len {
            push(&mut vec, (round + index) as u8);
        }
        sum += u64::from(black_box(vec.as_ref())[round % len]);
    }
    sum
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [kind, len] = &arguments[..] else { panic!("usage: x07 vec_u8|Vec LENGTH") };
    let len = len.parse().expect("the length is a number");
    let sum = match kind.as_str() {
        "vec_u8" => fill(len, VecU8::push),
        "Vec" => fill(len, Vec::push),
        other => panic!("no vector is called {other}"),
    };
    println!("{sum}");
}
