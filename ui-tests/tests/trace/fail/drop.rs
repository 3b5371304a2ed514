use abi_core::{Gc, Trace};

#[derive(Trace)]
struct Reader<'gc>(Gc<'gc, u8>);

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        println!("{}", *self.0);
    }
}

#[derive(Trace)]
enum Generic<T: Clone, const N: usize> {
    Some([T; N]),
}

impl<T: Clone, const N: usize> Drop for Generic<T, N> {
    fn drop(&mut self) {}
}

fn main() {}
