use abi_runtime::swift::Mangling::{self, Embedded, Full};

#[test]
fn only_the_prefix_tells_the_abi() {
    assert_eq!(Mangling::of("$e4main3fooyyF"), Some(Embedded));
    assert_eq!(Mangling::of("_$s4main3fooyyF"), Some(Full));
    for other in ["", "_", "$", "$e", "_$s", "swift_retain", "__$s1a", "$S1a", "é$e1a", "a$e1a"] {
        assert_eq!((Mangling::of(other), Full.convert(other)), (None, None), "{other}");
    }
}

#[test]
fn conversion_changes_only_the_prefix() {
    assert_eq!(Embedded.convert("$s4main2$syyF").unwrap(), "$e4main2$syyF");
    assert_eq!(Full.convert("_$e1é").unwrap(), "_$s1é");
    assert_eq!(Full.convert("$s1a").unwrap(), "$s1a");
}

#[test]
fn a_mixed_list_is_reported_with_both_sides() {
    assert_eq!(Mangling::of_all(["malloc"]), Ok(None));
    assert_eq!(Mangling::of_all(["$e1a", "malloc", "_$e1b"]), Ok(Some(Embedded)));
    assert_eq!(Mangling::of_all(vec![String::from("$s1a")]), Ok(Some(Full)));

    let mixed = Mangling::of_all(["$e1a", "$s1b", "free", "$e1c"]).unwrap_err();
    assert_eq!(mixed.symbols(Embedded), ["$e1a", "$e1c"]);
    assert_eq!(mixed.symbols(Full), ["$s1b"]);
    assert_eq!(
        mixed.to_string(),
        "the symbols mix two Swift ABIs: 2 of Embedded Swift, such as `$e1a`, \
         and 1 of full Swift, such as `$s1b`"
    );
}
