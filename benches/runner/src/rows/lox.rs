//! The Lox example, with and without its inner scopes.

use crate::program::{Program, repository};
use crate::row::Row;

pub fn rows() -> [Row; 2] {
    [("objects", 100 * 8_191 + 32_767), ("calls", 2_178_309)].map(|(name, checksum)| {
        let script = repository(&format!("benches/programs/lox/{name}.lox"));
        let program = |binary| Program::rust("lox", binary).args([&script]);
        Row::new(format!("lox/{name}"), program("lox"))
            .peer("one scope", program("lox-one-scope"))
            .checksum(checksum)
            .time_at_most(1.0)
    })
}
