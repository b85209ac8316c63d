//! A bad value, or an option on the wrong node, is refused with its place and a hint, in a file and in Rust alike.

use orc_layout::Setting::*;
use orc_layout::*;

type Pixels = fn(f64) -> Setting;

const GAPS_AND_PADDINGS: [Pixels; 8] =
    [GapX, GapY, PaddingX, PaddingY, PaddingLeft, PaddingRight, PaddingTop, PaddingBottom];
const MARGINS: [Pixels; 7] = [Margin, MarginX, MarginY, MarginLeft, MarginRight, MarginTop, MarginBottom];
const COUNTS: [fn(u32) -> Setting; 4] = [MaxLines, HideStage, TurnStage, ShowStage];
const KINDS: [Kind; 10] = {
    use Kind::*;
    [Widget, Row, Column, HorizontalFlow, VerticalFlow, Grid, Pivot, Either, FlowAround, Free]
};

/// The error of a file, which must stand at the `‸` in it and have both phrases.
#[track_caller]
fn refusal(marked: &str, cause: &str, hint: &str) -> Error {
    let before = marked.split_once('‸').unwrap().0;
    let (line, column) =
        (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    let Err(error) = Layout::parse(&marked.replace('‸', "")) else { panic!("{marked} is accepted") };
    assert_eq!(
        error.position(),
        Some(Position { line: line as u32, column: column as u32 }),
        "{marked}: {error}"
    );
    assert!(error.message().contains(cause), "{marked}: {error}");
    assert!(error.help().is_some_and(|help| !help.is_empty() && help.contains(hint)), "{marked}: {error}");
    error
}

#[track_caller]
fn assert_same(of_rust: Result<impl Sized, Error>, of_file: &Error) {
    let Err(error) = of_rust else { panic!("Rust accepts what a file does not: {of_file}") };
    assert_eq!((error.message(), error.help()), (of_file.message(), of_file.help()));
}

/// A node called `it` of some kind, after a sibling in a parent of some kind.
#[derive(Clone, Copy, Debug)]
struct Spot {
    kind: Kind,
    parent: Kind,
}

impl Spot {
    /// One where the option is at home.
    fn of(setting: &Setting) -> Self {
        let (kind, parent) = match setting {
            TurnStage(_) => (Kind::Pivot, Kind::Row),
            ShowStage(_) => (Kind::Widget, Kind::Either),
            _ => (Kind::HorizontalFlow, Kind::Free),
        };
        Self { kind, parent }
    }

    fn text(self, option: &str) -> String {
        let columns = |kind| if kind == Kind::Grid { "columns = 1, " } else { "" };
        let node = match self.kind {
            Kind::Widget => format!("it({option})"),
            kind => format!("it: {kind:?}({}{option}, child)", columns(kind)),
        };
        let sibling = if self.parent == Kind::Pivot { "" } else { "sibling," };
        format!("{:?}({}{sibling}\n  {node},\n)", self.parent, columns(self.parent))
    }

    fn built(self, setting: Option<&Setting>) -> Layout {
        let container = |kind, children: Vec<Node>| match Node::new(kind, children) {
            grid if kind == Kind::Grid => grid.columns(1),
            other => other,
        };
        let children = (self.kind != Kind::Widget).then(|| widget("child"));
        let mut node = container(self.kind, children.into_iter().collect()).name("it");
        if let Some(setting) = setting {
            node.options_mut().set(setting.clone());
        }
        let sibling = (self.parent != Kind::Pivot).then(|| widget("sibling"));
        Layout::new(container(self.parent, sibling.into_iter().chain([node]).collect()))
    }

    /// The builders give this error, and so does a live edit, which then changes nothing.
    #[track_caller]
    fn assert_rust_refuses(self, setting: &Setting, error: &Error) {
        assert_same(Solver::new(self.built(Some(setting))), error);
        let mut solver = Solver::new(self.built(None)).unwrap();
        assert_same(solver.set(solver.layout().find("it").unwrap(), setting.clone()), error);
        assert_eq!(*solver.layout(), self.built(None));
    }

    #[track_caller]
    fn assert_takes(self, setting: &Setting) {
        let built = self.built(Some(setting));
        assert_eq!(Layout::parse(&self.text(&setting.to_string())).as_ref(), Ok(&built));
        Solver::new(built).unwrap();
    }
}

#[track_caller]
fn assert_bad_value(setting: Setting, cause: &str, hint: &str) {
    let spot = Spot::of(&setting);
    let error = refusal(&spot.text(&setting.to_string().replace("= ", "= ‸")), cause, hint);
    assert!(error.message().contains(setting.name()), "{error}");
    spot.assert_rust_refuses(&setting, &error);
}

#[test]
fn a_value_out_of_range_is_refused() {
    for option in GAPS_AND_PADDINGS {
        assert_bad_value(option(-1.0), "must not be negative", "a length in pixels");
    }
    for option in GAPS_AND_PADDINGS.into_iter().chain(MARGINS) {
        assert_bad_value(option(1e7 + 1.0), "above the limit", "a length in pixels");
    }
    for option in MARGINS {
        assert_bad_value(option(-1e7 - 1.0), "the limit", "a length in pixels");
    }
    for setting in COUNTS.into_iter().flat_map(|option| [option(0), option(1_000_001)]) {
        let hint = format!("`{} = ", setting.name());
        assert_bad_value(setting, "must be from 1 to 1000000", &hint);
    }
    for ratio in [0.0, -1.5, 0.0009, 1000.5] {
        assert_bad_value(Aspect(ratio), "must be from 0.001 to 1000", "the width over the height");
    }
    for option in [RelativeWidth, RelativeHeight] {
        assert_bad_value(option(percent(-5).into()), "must not be negative", "25%");
        assert_bad_value(option((0, 0, percent(10_001)).into()), "above the limit", "25%");
        assert_bad_value(option((-1, percent(25)).into()), "must not be negative", "25%");
    }
    for option in [MaxWidth, MaxHeight] {
        for (max, cause) in [
            (Length::Pixels(-1.0), "must not be negative"),
            (percent(-5), "must not be negative"),
            (Length::Pixels(1e7 + 1.0), "above the limit"),
            (percent(10_001), "above the limit"),
        ] {
            assert_bad_value(option(max), cause, "75%");
        }
    }
}

#[test]
fn a_value_at_its_limit_is_taken() {
    let lengths = GAPS_AND_PADDINGS.into_iter().chain(MARGINS).flat_map(|option| [option(0.0), option(1e7)]);
    let counts = COUNTS.into_iter().flat_map(|option| [option(1), option(1_000_000)]);
    let others = [Aspect(0.001), Aspect(1000.0), Margin(-1e7), RelativeWidth(percent(10_000).into())];
    let maxes = [MaxWidth(0.into()), MaxHeight(1e7.into()), MaxWidth(percent(10_000))];
    lengths
        .chain(counts)
        .chain(others)
        .chain(maxes)
        .for_each(|setting| Spot::of(&setting).assert_takes(&setting));
}

#[test]
fn values_that_only_rust_can_write_are_refused() {
    let percentage: Pixels = |hundredths| RelativeWidth(percent(hundredths).into());
    let maxes: [Pixels; 2] = [|pixels| MaxWidth(pixels.into()), |hundredths| MaxHeight(percent(hundredths))];
    let options = GAPS_AND_PADDINGS.into_iter().chain(MARGINS).chain([Aspect, percentage]).chain(maxes);
    let not_finite = options.flat_map(|option| [f64::NAN, f64::INFINITY, f64::NEG_INFINITY].map(option));
    for setting in not_finite.chain([AlignX, AlignY].map(|option| option(orc_layout::Align::Baseline))) {
        let error = Solver::new(Spot::of(&setting).built(Some(&setting))).unwrap_err();
        assert!(error.message().contains(setting.name()) && error.help().is_some(), "{error}");
        Spot::of(&setting).assert_rust_refuses(&setting, &error);
    }
}

#[test]
fn a_value_of_the_wrong_sort_is_refused() {
    let refused =
        |option: &str, cause: &str, hint: &str| refusal(&format!("Row(\n  {option}, a)"), cause, hint);
    for name in GAPS_AND_PADDINGS.into_iter().chain(MARGINS).map(|option| option(0.0).name()) {
        refused(&format!("{name} = ‸auto"), "expected a number", &format!("`{name} = 8`"));
        refused(&format!("{name} = ‸5%"), "expected a number", "only `width` and `height` take a percentage");
    }
    for name in COUNTS.map(|option| option(1).name()) {
        refused(&format!("{name} = ‸1.5"), "a whole number", name);
        refused(&format!("{name} = ‸-1"), "must be from 1", name);
        refused(&format!("{name} = ‸true"), "expected a number", name);
    }
    for name in ["align_x", "align_y"] {
        refused(&format!("{name} = ‸baseline"), "`start`, `center`, `end`", &format!("`{name} = center`"));
        refused(&format!("{name} = ‸centre"), "`start`, `center`, `end`", "did you mean `center`?");
    }
    for name in ["justify", "justify_lines"] {
        refused(&format!("{name} = ‸stretch"), "`around`, `evenly`", name);
    }
    for name in ["max_width", "max_height"] {
        refused(&format!("{name} = ‸none"), "expected a number", &format!("`{name} = 75%`"));
    }
    for name in ["equal", "centered", "separator"] {
        refused(&format!("{name} = ‸1"), "`true`, `false`", &format!("`{name} = true`"));
    }
    refused("aspect = ‸wide", "expected a number", "`aspect = 1.5`");
    refused("width = ‸180..25%", "incomplete", "min..preferred..max");
    refused("‸margin_rigth = 4", "unknown option", "did you mean `margin_right`?");
}

/// Tries `setting` at each spot. Where it does not belong, the error stands at its name.
fn assert_belongs(setting: &Setting, spots: [Spot; 10], belongs: impl Fn(Spot) -> bool, cause: &str) {
    for spot in spots.into_iter().filter(|spot| spot.parent != Kind::Widget) {
        if belongs(spot) {
            spot.assert_takes(setting);
        } else {
            let error = refusal(&spot.text(&format!("‸{setting}")), cause, "");
            assert!(error.message().contains(setting.name()) && error.message().contains("`it`"), "{error}");
            spot.assert_rust_refuses(setting, &error);
        }
    }
}

#[test]
fn an_option_is_for_just_the_kinds_of_node_that_the_model_lists() {
    use Kind::*;
    let is_for = |setting: Setting, kinds: &[Kind]| {
        let spots = KINDS.map(|kind| Spot { kind, parent: Row });
        assert_belongs(&setting, spots, |spot| kinds.contains(&spot.kind), "is an option of");
    };
    GAPS_AND_PADDINGS.into_iter().for_each(|option| is_for(option(4.0), &KINDS[1..]));
    MARGINS.into_iter().for_each(|option| is_for(option(4.0), &KINDS));
    let (end, half) = (orc_layout::Align::End, percent(50).into());
    for setting in
        [AlignX(end), AlignY(end), Aspect(1.5), RelativeWidth(half), RelativeHeight(half), HideStage(1)]
    {
        is_for(setting, &KINDS);
    }
    for setting in [MaxWidth(percent(75)), MaxHeight(40.into()), Centered(true)] {
        is_for(setting, &KINDS);
    }
    is_for(Equal(true), &[Row, Column, HorizontalFlow, VerticalFlow, Grid]);
    is_for(JustifyLines(orc_layout::Justify::Evenly), &[HorizontalFlow, VerticalFlow, Grid]);
    is_for(MaxLines(2), &[HorizontalFlow, VerticalFlow]);
    is_for(TurnStage(1), &[Pivot]);
    is_for(Separator(true), &[Widget]);
}

#[test]
fn an_option_is_for_the_children_of_just_some_containers() {
    use Kind::*;
    let is_in = |setting: Setting, parents: &[Kind], cause: &str| {
        let spots = KINDS.map(|parent| Spot { kind: Widget, parent });
        assert_belongs(&setting, spots, |spot| parents.contains(&spot.parent), cause);
    };
    is_in(Separator(true), &[Row, Column, HorizontalFlow, VerticalFlow], "is an option of");
    is_in(Centered(true), &[Row, Column, HorizontalFlow, VerticalFlow], "is an option of");
    is_in(ShowStage(1), &[Either], "an Either's alternative or a place");
    is_in(HideStage(1), &[Row, Column, HorizontalFlow, VerticalFlow, Grid, FlowAround, Free], "cannot have");
    MARGINS
        .into_iter()
        .for_each(|option| is_in(option(-4.0), &[Free], "is negative, but it is not in a Free"));
}

#[test]
fn an_option_is_refused_where_it_clashes_with_its_surroundings() {
    let (a, line) = (|| widget("a"), || widget("line").separator(true));
    let clashes = [
        ("a(‸hide_stage = 1)", a().hide_stage(1), "the root cannot be hidden"),
        ("a(‸show_stage = 1)", a().show_stage(1), "put it in an Either"),
        ("a(‸margin = -1)", a().margin(-1), "only the children of a Free"),
        ("a(‸centered = true)", a().centered(true), "`align_x = center`"),
        ("line(‸separator = true)", line(), "between the children"),
        ("FlowAround(a(‸hide_stage = 1))", flow_around(a().hide_stage(1), []), "its fixed child"),
        ("Row(equal = true, line(‸separator = true))", row([line()]).equal(true), "part them with `gap`"),
        (
            "VerticalFlow(balance = near, line(‸separator = true))",
            vertical_flow([line()]).balance(orc_layout::Balance::Near),
            "part them with `gap`",
        ),
        ("Row(line(optional = 1, ‸separator = true))", row([line().optional(1)]), "when it is shown"),
        ("Row(line(overflow = true, ‸separator = true))", row([line().overflow(true)]), "when it is shown"),
        (
            "Row(a(hide_stage = 1, ‸overflow = true))",
            row([a().hide_stage(1).overflow(true)]),
            "when it is shown",
        ),
    ];
    for (marked, built, hint) in clashes {
        assert_same(Solver::new(Layout::new(built)), &refusal(marked, "", hint));
    }
}

#[test]
fn an_option_at_a_place_is_judged_by_the_definition() {
    let wrong =
        [(PaddingX(4.0), "a container"), (TurnStage(1), "a Pivot"), (Separator(true), "is written in")];
    for (setting, owner) in wrong {
        let mut layout = Layout::default();
        let mut placed = place(layout.define(widget("a")));
        placed.options_mut().set(setting.clone());
        layout.set_root(row([placed]));
        assert_same(Solver::new(layout), &refusal(&format!("let a = a\nRow(a(‸{setting}))"), owner, ""));
    }
}

#[test]
fn a_live_edit_cannot_count_children_that_have_a_separator() {
    for setting in [Equal(true), Setting::Balance(orc_layout::Balance::Near)] {
        let error = refusal(
            &format!("VerticalFlow({setting}, a, line(‸separator = true), b)"),
            "`separator`",
            "`gap`",
        );
        let layout = Layout::parse("VerticalFlow(a, line(separator = true), b)").unwrap();
        let root = layout.root().unwrap();
        assert_same(Solver::new(layout).unwrap().set(root, setting), &error);
    }
}

#[test]
fn looks_are_checked_and_printed_like_any_option_and_move_nothing() {
    let looks = [Background(Tone::OnAccent), Border(Tone::Outline), Radius(6.0), Shadow(2.0), Clip(true)];
    for (kind, look) in KINDS.into_iter().flat_map(|kind| looks.iter().map(move |look| (kind, look))) {
        let spot = Spot { kind, parent: Kind::Row };
        spot.assert_takes(look);
        let [plain, styled] = [None, Some(look)].map(|look| {
            let layout = spot.built(look);
            let it = layout.find("it").unwrap();
            Solver::new(layout).unwrap().solve((200, 100)).rect(it)
        });
        assert_eq!(plain, styled, "{look} on {kind:?}");
    }
    for option in [Radius, Shadow] {
        assert_bad_value(option(-1.0), "must not be negative", "pixels");
    }
    refusal("Row(border = ‸outlien, a)", "`outline`", "did you mean `outline`?");
}
