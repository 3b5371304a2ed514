//! Random allocation, counting and rewinding, against a list of the nodes that should be live.

use crate::*;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

struct Live {
    value: Value,
    view: View,
    count: i64,
}

proptest! {
    #![proptest_config(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn exactly_the_live_nodes_are_intact(
        steps in prop::collection::vec((0..10_u8, any::<Index>(), 0..24_usize), 0..150),
    ) {
        arena_reset();
        let origin = Value::float(0.0).0 & !7;
        let (mut live, mut ever, mut marks) = (Vec::<Live>::new(), Vec::new(), vec![arena_save()]);
        for (action, which, size) in steps {
            let fields = vec![Value(size as i64); size];
            let made = match action {
                0 | 1 => Some((con(1, &fields), View::Con { index: 1, fields })),
                2 | 3 => Some((Value::bytes(&vec![7; size]), View::Bytes(vec![7; size]))),
                4..=7 if !live.is_empty() => {
                    let node = which.get_mut(&mut live);
                    node.count += if action == 4 { 1 } else { -1 };
                    if action == 4 { synoema_inc(node.value) } else { synoema_dec(node.value) };
                    live.retain(|node| node.count > 0);
                    None
                }
                8 => {
                    marks.truncate(which.index(marks.len()) + 1);
                    let mark = marks[marks.len() - 1];
                    arena_restore(mark);
                    live.retain(|node| node.value.0 - origin < mark);
                    None
                }
                _ => {
                    marks.push(arena_save());
                    None
                }
            };
            if let Some((value, view)) = made {
                ever.push(value);
                live.push(Live { value, view, count: 1 });
            }
            for node in &live {
                prop_assert_eq!((&node.value.view(), words(node.value)), (&node.view, [node.count]));
            }
            for &value in &ever {
                prop_assert_eq!(is_node(value), live.iter().any(|node| node.value == value));
            }
            prop_assert_eq!(synoema_has_error(), 0);
        }
    }
}
