//! What an inner scope may borrow from outside.

/// What an inner scope may borrow from outside: `()`, `&T` or `&mut T` where `T` is `'static`, or a
/// tuple of up to four of those. None of them can hold a `Gc`. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "an inner scope cannot borrow `{Self}`",
    note = "a host is `()`, a reference to a `'static` type, or a tuple of those; pass a `Gc` in the state"
)]
pub trait Host: for<'step> Lend<'step> {}

/// The host `H`, with each reference borrowed again for one step.
pub type Lent<'step, H> = <H as Lend<'step>>::Output;

/// A step never gets `&mut H`: it could leave a reference into an object there, which nothing traces.
pub trait Lend<'step> {
    type Output;

    fn lend(&'step mut self) -> Self::Output;
}

macro_rules! hosts {
    ($([$($generics:tt)*] $type:ty => $lent:ty, |$this:pat_param| $lend:expr;)*) => {$(
        impl<$($generics)*> Host for $type {}

        impl<'step, $($generics)*> Lend<'step> for $type {
            type Output = $lent;

            #[inline(always)]
            fn lend(&'step mut self) -> $lent {
                let $this = self;
                $lend
            }
        }
    )*};
}

hosts! {
    [] () => (), |this| *this;
    [T: ?Sized + 'static] &T => &'step T, |this| this;
    [T: ?Sized + 'static] &mut T => &'step mut T, |this| this;
    [A: Host, B: Host] (A, B) => (Lent<'step, A>, Lent<'step, B>), |(a, b)| (a.lend(), b.lend());
    [A: Host, B: Host, C: Host] (A, B, C) => (Lent<'step, A>, Lent<'step, B>, Lent<'step, C>),
        |(a, b, c)| (a.lend(), b.lend(), c.lend());
    [A: Host, B: Host, C: Host, D: Host] (A, B, C, D)
        => (Lent<'step, A>, Lent<'step, B>, Lent<'step, C>, Lent<'step, D>),
        |(a, b, c, d)| (a.lend(), b.lend(), c.lend(), d.lend());
}
