//! The tutorial's programs do what it says. `build.rs` makes a module of each, named after its heading.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Resizes};

type Program = fn() -> Result<App, Error>;

/// Stands in for `App::run`.
trait Ready: Sized {
    fn ready(self) -> Result<Self, Error> {
        Ok(self)
    }
}

impl Ready for App {}

include!(concat!(env!("OUT_DIR"), "/tutorial.rs"));

fn started(program: Program) -> Harness {
    Harness::new(program().unwrap())
}

#[test]
fn no_program_has_a_blink_or_a_sliver() {
    assert_eq!(PROGRAMS.len(), include_str!("../docs/tutorial.md").matches("```rust").count());
    for &(heading, program) in PROGRAMS {
        assert_eq!(started(program).blinks_and_slivers(&Resizes::default()), [""; 0], "{heading}");
    }
}

#[test]
fn the_tools_give_way_in_the_order_of_their_stages() {
    let mut harness = started(giving_way_in_stages::app);
    let mut states = Vec::new();
    for width in (160..=600).rev() {
        harness.resize(width, 400);
        let icons = ["Save", "Undo"].map(|label| harness.get(Role::Button, label).rect);
        let [save, undo] = icons.map(|rect| rect.width() < 1.5 * rect.height());
        assert_eq!(save, undo, "at {width}");
        states.push((save, harness.labels(Role::Button)[2..].join(", ")));
    }
    states.dedup();
    let all = "Share a link, Print preview";
    let expected = [(false, all), (true, all), (true, "Share a link, More"), (true, "More")];
    assert_eq!(states, expected.map(|(icons, rest)| (icons, rest.to_string())));
}

#[test]
fn the_solver_puts_the_tools_aside_in_a_flat_window() {
    let mut harness = started(letting_the_solver_choose::app);
    for (width, height, aside) in [(800, 600, false), (300, 600, false), (800, 260, true)] {
        harness.resize(width, height);
        let (tool, text) =
            (harness.get(Role::Button, "Share"), harness.get(Role::MultilineTextInput, "Text"));
        assert_eq!(tool.rect.x1 <= text.rect.x0, aside, "at {width} × {height}");
    }
}

#[test]
fn the_form_stacks_all_at_once() {
    let mut harness = started(rules::app);
    let mut states = Vec::new();
    for width in 160..=1000 {
        harness.resize(width, 400);
        let rows = [("Name", "Name"), ("Postal address", "Address")].map(|(label, field)| {
            (harness.get(Role::Label, label).rect, harness.get(Role::TextInput, field).rect)
        });
        assert_eq!(rows[0].1.x0, rows[1].1.x0, "at {width}");
        states.push(rows.map(|(label, field)| label.y1 <= field.y0));
    }
    states.dedup();
    assert_eq!(states, [[true; 2], [false; 2]]);
}
