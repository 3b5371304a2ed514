//! Checks `#[abi(size, align, offset)]`, with both numbers in the message.

use super::message::Message;

/// Stops the build unless the two numbers agree.
#[track_caller]
pub const fn pin(key: &str, subject: &str, pinned: usize, actual: usize) {
    if pinned != actual {
        let message = Message::new()
            .text("the ")
            .text(key)
            .text(" of `")
            .text(subject)
            .text("` is pinned to ");
        let message = message.number(pinned).text(", but it is ").number(actual);
        message
            .text(": restore the layout, or write `")
            .text(key)
            .text(" = ")
            .number(actual)
            .text("`")
            .raise();
    }
}
