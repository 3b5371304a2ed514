use abi_core::AbiLayout;
use abi_core::layout::describe;

#[test]
fn a_struct_shows_inner_and_trailing_padding() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Packet(u8, u32, [u16; 1]);

    let expected = "\
Packet: size 12, align 4
offset  size  field
     0     1  0: u8
     1     3  (padding)
     4     4  1: u32
     8     2  2: [u16; 1]
    10     2  (padding)
";
    assert_eq!(describe::<Packet>().to_string(), expected);
}

#[test]
fn an_enum_shows_each_variant() {
    #[derive(AbiLayout)]
    #[repr(i8)]
    enum Shape {
        Empty = -1,
        Circle { radius: f32 },
    }

    let expected = "\
Shape: size 8, align 4
offset  size  field
     0     1  (tag): i8
Empty = -1
     1     7  (padding)
Circle = 0
     1     3  (padding)
     4     4  radius: f32
";
    assert_eq!(describe::<Shape>().to_string(), expected);
}

#[test]
fn a_union_shows_only_the_bytes_that_no_field_covers() {
    #[derive(AbiLayout)]
    #[repr(C)]
    union Word {
        bytes: [u8; 5],
        whole: u32,
    }

    let expected = "\
Word: size 8, align 4
offset  size  field
     0     5  bytes: [u8; 5]
     0     4  whole: u32
     5     3  (padding)
";
    assert_eq!(describe::<Word>().to_string(), expected);
    assert_eq!(describe::<std::ffi::c_void>().to_string(), "c_void: opaque\n");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn fields_that_hold_collected_pointers_are_marked() {
    use abi_core::Gc;
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Node<'gc>(*const Self, [Option<Gc<'gc, Self>>; 2], Gc<'gc, str>, Option<Gc<'gc, [u16]>>);

    let expected = "\
Node: size 40, align 8
offset  size  field
     0     8  0: *const Node
     8    16  1: [?gc(Node); 2]  <- traced
    24     8  2: gc(str)  <- traced
    32     8  3: ?gc([u16])  <- traced
";
    assert_eq!(describe::<Node<'_>>().to_string(), expected);
}
