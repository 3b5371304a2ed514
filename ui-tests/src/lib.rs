//! The cases are in `tests/`: each folder holds programs that must compile, or must not.
