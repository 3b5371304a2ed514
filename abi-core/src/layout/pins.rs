//! Checks `#[abi(size, align, offset)]`, with both numbers in the message.

use super::message::Message;

/// Stops the build unless the two numbers agree.
#[track_caller]
pub const fn pin(key: &str, subject: &str, pinned: usize, actual: usize) {
    if pinned != actual {
        let message = pinned_to(key, subject, pinned).text(", but it is ").number(actual);
        message
            .text(": restore the layout, or write `")
            .text(key)
            .text(" = ")
            .number(actual)
            .text("`")
            .raise();
    }
}

/// Stops the build if no instance of a generic type can have the pinned number: it is at least
/// `least` in each of them, and a multiple of `step`.
#[track_caller]
pub const fn pin_in_reach(key: &str, subject: &str, pinned: usize, least: usize, step: usize) {
    if pinned < least || !pinned.is_multiple_of(step) {
        let message = pinned_to(key, subject, pinned).text(", but in every instance it is ");
        let message = message.text("at least ").number(least);
        if step > 1 { message.text(" and a multiple of ").number(step) } else { message }.raise();
    }
}

const fn pinned_to(key: &str, subject: &str, pinned: usize) -> Message {
    let message = Message::new().text("the ").text(key).text(" of `").text(subject);
    message.text("` is pinned to ").number(pinned)
}
