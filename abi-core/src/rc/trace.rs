//! Counted values as fields of collected objects. Shared content is not traced, so it is `'static`.

use super::{Counted, CountedSlice, CountedStr, Counter};
use crate::trace::leaves::leaves;
use crate::trace::{Downcast, Pointers, Rebrand, Trace, Tracer};

leaves!(
    [T: 'static, C: Counter + 'static] Counted<T, C>,
    [T: 'static, C: Counter + 'static] CountedSlice<T, C>,
    [C: Counter + 'static] CountedStr<C>,
);
