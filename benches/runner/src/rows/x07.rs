//! Pushing to X07's `vec_u8`, from empty.

use crate::program::Program;
use crate::row::Row;

pub fn rows() -> [Row; 2] {
    // Short vectors measure growth, and long ones the push itself.
    [("short", "100"), ("long", "1000000")].map(|(name, len)| {
        let program = |kind| Program::rust("x07", "x07").args([kind, len]);
        Row::new(format!("x07/push-{name}"), program("vec_u8"))
            .peer("Vec", program("Vec"))
            .time_at_most(1.2)
    })
}
