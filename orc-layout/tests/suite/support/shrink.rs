//! Cuts a failing layout down to one that a person can read.

use std::panic::{AssertUnwindSafe, catch_unwind};

use orc_layout::{Kind, Layout, Solver};

/// Panics with the smallest layout found that still fails `check`, if this one does.
pub fn assert_holds(layout: &Layout, check: impl Fn(&Layout) -> Result<(), String>) {
    let fault = |layout: &Layout| match catch_unwind(AssertUnwindSafe(|| check(layout))) {
        Ok(result) => result.err(),
        Err(_) => Some("it panics".to_owned()),
    };
    let Some(mut last_fault) = fault(layout) else { return };
    let mut layout = layout.clone();
    let is_sound = |layout: &Layout| Solver::new(layout.clone()).is_ok();
    while let Some(smaller) =
        smaller(&layout).into_iter().filter(is_sound).find_map(|it| Some((fault(&it)?, it)))
    {
        (last_fault, layout) = smaller;
    }
    panic!("{last_fault}\n{layout}");
}

/// The layouts with one thing less.
fn smaller(layout: &Layout) -> Vec<Layout> {
    let mut all = Vec::new();
    let mut attempt = |edit: &dyn Fn(&mut Layout) -> Option<()>| {
        let mut edited = layout.clone();
        all.extend(edit(&mut edited).map(|()| edited));
    };
    layout.rules().for_each(|(rule, _)| attempt(&|layout| layout.remove_rule(rule).map(drop)));
    layout.nodes().for_each(|node| attempt(&|layout| layout.remove(node).ok()));
    // A container gives way to its children.
    for node in layout.nodes().filter(|&node| layout.kind(node) != Some(Kind::Widget)) {
        attempt(&|edited| {
            let parent = layout.parent(node)?;
            let index = layout.children(parent).iter().position(|&child| child == node)?;
            layout
                .children(node)
                .iter()
                .rev()
                .try_for_each(|&child| edited.move_to(child, parent, index))
                .ok()?;
            edited.remove(node).ok()
        });
    }
    for node in layout.nodes() {
        for setting in layout.options(node).unwrap().iter() {
            attempt(&|layout| layout.unset(node, setting.name()).ok().map(drop));
        }
    }
    all
}
