//! An author's mistakes are told, once, with the name of what is wrong.

use orc_toolkit::prelude::*;
use orc_toolkit::{Access, Cx, Measure, Painter, Platform, Runtime, Size, Widget};

use crate::support::*;

fn error_of<V: Into<View>>(build: impl FnOnce(&mut Ui<()>) -> V) -> String {
    let mut runtime = Runtime::new(App::new("Test", (), build), &Platform::headless());
    runtime.change_environment(|environment| environment.size = Size::new(300.0, 200.0));
    runtime.settle();
    runtime.take_error().expect("an error").to_string()
}

#[test]
fn a_rule_that_names_no_widget_is_an_error_that_suggests_the_nearest() {
    for (slip, meant) in [("field_2", "field_1"), ("feild_1", "field_1"), ("sav", "save")] {
        let error = error_of(|_| {
            let widgets =
                (place(TextInput::new("Field")).name("field_1"), place(Button::new("Save")).name("save"));
            row(widgets).rule(require(slip.width().at_least(50)))
        });
        assert!(
            error.contains(&format!("`{slip}`")) && error.contains(&format!("did you mean `{meant}`")),
            "{error}"
        );
    }
}

#[test]
fn a_file_that_names_no_widget_is_an_error_that_suggests_the_nearest() {
    let widgets = [("field_1", place(TextInput::new("Field"))), ("save", place(Button::new("Save")))];
    let error = View::parse("Row(field_2)", widgets).unwrap_err().to_string();
    assert!(error.contains("`field_2`") && error.contains("did you mean `field_1`"), "{error}");
}

/// Text of 400 by 20 px, whose lines come out too wide by so much.
struct Spiller(f64);

impl Widget for Spiller {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((40, 400), 20).wrap(0)
    }

    fn shape(&mut self, width: f64, _: &mut Cx) -> Size {
        Size::new(width.min(400.0) + self.0, 20.0 * (400.0 / width).ceil())
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Image);
        access.set_label("text");
    }
}

fn drag(view: impl Into<View>) -> Vec<String> {
    warnings_of(|| {
        let mut harness = show(300, 200, column((view.into(),)));
        (100..110).for_each(|width| harness.resize(width, 200));
    })
}

#[test]
fn a_shape_that_is_too_wide_gets_one_warning() {
    let warnings = drag(Spiller(5.0));
    assert!(matches!(&warnings[..], [it] if it.contains("Spiller") && it.contains("wider")), "{warnings:?}");
}

#[test]
fn a_shape_that_is_over_by_rounding_still_wraps() {
    assert_eq!(drag(Spiller(0.004)), [""; 0]);
    let [rounded, exact] = [0.004, 0.0].map(|over| at(&mut show(100, 200, column((Spiller(over),))), "text"));
    assert!(rounded == exact && exact[3] >= 80.0, "{rounded:?} against {exact:?}");
}

#[test]
fn an_unsound_size_gets_one_warning() {
    for width in [(f64::NAN, 10.0, 20.0), (-5.0, 10.0, 20.0), (30.0, 10.0, 20.0), (5.0, 30.0, 20.0)] {
        let warnings = drag(Block("odd", Measure::new(width, 10)));
        assert!(matches!(&warnings[..], [it] if it.contains("Block")), "{width:?}: {warnings:?}");
    }
}

struct Restless;

impl Widget for Restless {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new(10, 10)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        cx.remeasure();
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, _: &mut Access) {}
}

#[test]
fn a_frame_that_never_settles_gets_one_warning() {
    let warnings = drag(Restless);
    assert!(
        matches!(&warnings[..], [it] if it.contains("Restless") && it.contains("rounds")),
        "{warnings:?}"
    );
}
