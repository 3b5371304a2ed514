//! Unbounded queues of words, which any thread may use.

use crate::synoema::stop::entry;
use crate::synoema::{HandleTable, Value};
use abi_core::export;
use std::collections::VecDeque;
use std::error::Error;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

static CHANNELS: HandleTable<Channel> = HandleTable::new("channel");

#[derive(Default)]
struct Channel {
    words: Mutex<VecDeque<Value>>,
    filled: Condvar,
}

/// The handle of a new channel, which lasts as long as the process.
#[export]
pub extern "C" fn synoema_chan_new() -> i64 {
    CHANNELS.insert(Arc::default())
}

/// Queues a word, with the caller's reference if it is a node. Returns 0.
///
/// A node is not copied, so to another thread it is an integer.
#[export]
pub extern "C" fn synoema_chan_send(channel: i64, value: Value) -> i64 {
    entry("synoema_chan_send", || -> Result<i64, Box<dyn Error>> {
        let channel = CHANNELS.get(channel)?;
        let mut words = channel.words.lock().unwrap_or_else(PoisonError::into_inner);
        words.try_reserve(1)?;
        words.push_back(value);
        channel.filled.notify_one();
        Ok(0)
    })
}

/// Takes the oldest word, and blocks until there is one.
#[export]
pub extern "C" fn synoema_chan_recv(channel: i64) -> Value {
    entry("synoema_chan_recv", || {
        CHANNELS.get(channel).map(|channel| {
            let mut words = channel.words.lock().unwrap_or_else(PoisonError::into_inner);
            loop {
                match words.pop_front() {
                    Some(word) => return word,
                    None => {
                        words = channel.filled.wait(words).unwrap_or_else(PoisonError::into_inner)
                    }
                }
            }
        })
    })
}
