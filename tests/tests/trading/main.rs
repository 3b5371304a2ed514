//! A host and a plugin, each with a global allocator of its own, drop each other's values.

#![cfg(target_os = "linux")]

mod goods;

use abi_core::load::Plugin;
use abi_tests::{Outcome, repository, rustc};
use goods::{ThisSide, Trader};
use std::collections::VecDeque;
use std::{fs, thread};

/// One test, since it counts every byte of the process.
#[test]
fn each_block_goes_back_to_its_owner() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("libtrader.so");
    let mut rustc = rustc(false);
    rustc.arg(repository().join("tests/tests/trading/goods.rs"));
    Outcome::of(rustc.args(["--crate-type=cdylib", "-O", "-o"]).arg(&path)).success();
    // SAFETY: the file is our own build of `goods.rs`.
    let plugin = unsafe { Plugin::<dyn Trader>::open(&path) }.unwrap();

    on_a_thread(|| by_the_million([&ThisSide, &*plugin]));
    on_a_thread(|| after_the_maker_has_ended(&ThisSide, &*plugin));
    on_a_thread(|| after_the_maker_has_ended(&*plugin, &ThisSide));

    // This thread has only dropped the plugin's values, which leaves nothing of the plugin here.
    drop(on_a_thread(|| Vec::from_iter((0..5000).map(|n| plugin.make_sendable(n)))));
    // SAFETY: the threads that used the plugin have ended, and all that it made is dropped.
    unsafe { Plugin::close(plugin) }.unwrap();
    assert!(!fs::read_to_string("/proc/self/maps").unwrap().contains("libtrader.so"));
    assert!((0..5000).all(|n| ThisSide.make_sendable(n).holds(n)));
    abi_core::rc::trim();
}

/// Waits for the thread's destructors too.
fn on_a_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| scope.spawn(work).join().unwrap())
}

/// Both sides make and drop at once, with thousands of values alive and a few that stay for long.
fn by_the_million(sides: [&dyn Trader; 2]) {
    const ALIVE: usize = 3000;
    let (mut recent, mut lasting) = (VecDeque::with_capacity(ALIVE), Vec::with_capacity(16));
    let at_first = sides.map(Trader::bytes);
    let mut when_warm = at_first;
    for n in 0..1_000_000 {
        let (maker, taker) = (sides[n as usize % 2], sides[1 - n as usize % 2]);
        let goods = (taker, n, maker.make_local(n), maker.make_sendable(n));
        if n < 10_000 && n % 999 == 0 {
            lasting.push(goods)
        } else {
            recent.push_back(goods)
        }
        if recent.len() == ALIVE {
            let (taker, n, local, sendable) = recent.pop_front().unwrap();
            assert!(taker.take_local(local, n) && taker.take_sendable(sendable, n), "{n}");
        }
        if n == 20_000 {
            when_warm = sides.map(Trader::bytes);
        }
    }
    for (side, when_warm) in sides.iter().zip(when_warm) {
        assert!(side.bytes() < when_warm + when_warm / 10, "{when_warm} to {}", side.bytes());
    }
    for (taker, n, local, sendable) in recent.drain(..).chain(lasting.drain(..)) {
        assert!(taker.take_local(local, n) && taker.take_sendable(sendable, n), "{n}");
    }
    assert_eq!(sides.map(Trader::bytes), at_first);
}

fn after_the_maker_has_ended(maker: &dyn Trader, taker: &dyn Trader) {
    // A thread's first scope allocates its handle.
    on_a_thread(|| ());
    let at_first = maker.bytes();
    let goods = on_a_thread(|| Vec::from_iter((0..5000).map(|n| maker.make_sendable(n))));
    assert!(maker.bytes() > at_first);
    assert!((0..).zip(goods).all(|(n, goods)| taker.take_sendable(goods, n)));
    assert_eq!(maker.bytes(), at_first);
}
