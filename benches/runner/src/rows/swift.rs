//! Embedded Swift's retain and release. Its counts are atomic, so the peer is `Arc`.

use crate::program::Program;
use crate::row::Row;

pub fn rows() -> [Row; 2] {
    let program = |name: &str| Program::rust("swift", "swift").args([name]);
    ["handle", "calls"].map(|way| {
        Row::new(format!("swift/retain-release-{way}"), program(way))
            .peer("Arc", program(&format!("arc-{way}")))
            .time_at_most(1.2)
    })
}
