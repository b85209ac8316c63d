//! Files as people save them, and the messages for what is wrong in them.

use orc_layout::{Kind, Layout, Position};

use crate::support::parsed;

const SAMPLE: &str = "# Größe – café
let tools = HorizontalFlow(gap = 4, justify = center, next = rest,
  open(width = 60..80..100, height = 32),
  größe(width = 0.5..80.., optional = 500),
)
Column(tools, rest: VerticalFlow(保存, حفظ(overflow = true)))
require open.width == größe.width and open.left >= 8 cost 5 or window.width <= 100
prefer(2) 保存.center_x >= 2 * open.height - 3
";

#[test]
fn encodings_give_the_same_layout() {
    let marked = format!("\u{FEFF}{SAMPLE}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SAMPLE, u16::to_le_bytes),
        utf16(SAMPLE, u16::to_be_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        [b"# Gr\xF6\xDFe \x96 caf\xE9\x85 x\n\xA0", SAMPLE.as_bytes()].concat(),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(Layout::from_bytes(file), Ok(parsed(SAMPLE)), "file {index}");
    }
    let error = Layout::from_bytes(b"Row(\n gr\xF6\xDFe)").unwrap_err();
    assert!(error.to_string().starts_with("2:4: the file is not valid UTF-8"), "{error}");
}

#[test]
fn spellings_give_the_same_layout() {
    let spellings = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\t"),
        (" ", "\u{A0}"),
        ("- 3\n", "+ -3"),
        ("80..100", "80px .. 100 PX"),
        ("0.5", ".5"),
        ("500", "5e2"),
        ("32", "32."),
        ("2 * open.height", "open.height * 2"),
        ("width", "WIDTH"),
        ("center", "Center"),
        ("true", "TRUE"),
        ("let", "Let"),
        ("require", "REQUIRE"),
        (" or ", " OR "),
        ("cost", "Cost"),
        ("window", "Window"),
        ("Column", "COLUMN"),
    ];
    for (from, to) in spellings {
        assert!(SAMPLE.contains(from), "{from}");
        assert_eq!(parsed(&SAMPLE.replace(from, to)), parsed(SAMPLE), "{to:?}");
    }
}

#[test]
fn any_difference_makes_layouts_unequal() {
    let changes = [
        ("gap = 4", "gap = 5"),
        ("gap = 4, ", ""),
        ("80..100", "80.."),
        ("Vertical", "Horizontal"),
        ("tools", "bar"),
        ("保存, حفظ(overflow = true)", "حفظ(overflow = true), 保存"),
        ("cost 5", "cost 6"),
        (" and ", " or "),
        ("<=", ">="),
        ("open.left", "größe.left"),
        ("center_x", "center_y"),
        ("prefer(2)", "require"),
        ("- 3", "+ 3"),
        ("2 *", "3 *"),
    ];
    for (from, to) in changes {
        assert_ne!(parsed(&SAMPLE.replace(from, to)), parsed(SAMPLE), "{to:?}");
    }
}

#[test]
fn a_let_and_its_node_can_both_have_names() {
    let layout = parsed("let u = t(cost = 1) let t = bar: Row(a) let w = open let x = x Row(t, u, w, x)");
    assert_eq!(layout.find("t"), layout.find("bar"));
    assert_eq!(layout.find("w"), layout.find("open"));
    assert_eq!(layout.kind(layout.find("x").unwrap()), Some(Kind::Widget));
    let first = layout.children(layout.root().unwrap())[0];
    assert_eq!(layout.kind(first), layout.find("t").map(Kind::Place));
    assert_eq!(layout.name(first), None);
    assert_eq!(parsed(&layout.to_string()), layout);
}

#[test]
fn words_that_are_keywords_elsewhere_can_be_names() {
    let layout =
        parsed("Row(cost, and, or, gap, grid(width = 5), row) require cost.left <= or.left or and.top == 0");
    assert_eq!(layout.names().count(), 6);
}

/// In each text, `‸` marks where the error must point.
#[test]
fn errors_name_the_cause_and_the_place() {
    let cases = [
        ("‸", "empty"),
        ("‸ # only a comment\n", "empty"),
        ("a(weight = ‸0,5)", "decimal comma"),
        ("a prefer(‸0,5) a.top == 0", "decimal comma"),
        ("‸row(a, b)", "did you mean `Row`?"),
        ("‸row(gap = 4, a)", "did you mean `Row`?"),
        ("‸column(gap = 4)", "did you mean `Column`?"),
        ("Row(‸row())", "did you mean `Row`?"),
        ("top: ‸horizontal_flow(a)", "did you mean `HorizontalFlow`?"),
        ("‸Colum(a)", "did you mean `Column`?"),
        ("Row(‸Ok)", "lower-case"),
        ("a(width = ‸90..80..100)", "min 90 is above preferred 80"),
        ("a(width = ‸0..80..70)", "preferred 80 is above max 70"),
        ("a(width = ‸60..80)", "incomplete"),
        ("a(width = ‸60..)", "incomplete"),
        ("a(width = 0‸...5..1)", "ambiguous"),
        ("a(width = ‸-5)", "negative"),
        ("a(width = ‸1e999)", "finite"),
        ("a(width = 0..5..‸inf)", "finite"),
        ("a(width = ‸1e8)", "limit"),
        ("a(width = ‸50em)", "unknown unit `em`"),
        ("a(weight = ‸1e-300)", "0 or at least"),
        ("a(‸widht = 5)", "did you mean `width`?"),
        ("a(width = 5, ‸Width = 6)", "twice"),
        ("a(‸width: 5)", "`width = 80`"),
        ("Row(gap: ‸5)", "name = value"),
        ("Row(align = ‸centre)", "did you mean `center`?"),
        ("Row(a,\r\n ‸a)", "used twice, first at 1:5"),
        ("Row(a ‸b)", "expected `,` or `)`"),
        ("Row(a,\r Row(b)‸\n", "`(` at 1:4 is not closed"),
        ("Row(a\n‸require a.top == 0", "not closed"),
        ("Row(a)‸)", "end of the file"),
        ("Row(a) ‸Row(b)", "one root"),
        ("Row(my‸-name)", "write `_`"),
        ("Row(‸window)", "keyword"),
        ("Row(a(‸b))", "only a container has children"),
        ("Row(a(width = 1, ‸gap = 4))", "option of a container"),
        ("Row(HorizontalFlow(wrap = 1), ‸wrap = 1)", "HorizontalFlow or VerticalFlow"),
        ("Row(‸turned = 1)", "Pivot"),
        ("let d = a Row(d(‸padding = 1))", "option of a container"),
        ("let d = a let ‸d = b d", "used twice"),
        ("let d = Row(‸d) d", "cycle"),
        ("let d = Row(e) let e = Row(‸d) a", "cycle"),
        ("let d = a‸", "root"),
        ("let d = a Row(d, ‸d: Row(b))", "used twice"),
        ("‸Pivot(a, b)", "exactly one child"),
        ("‸Either()", "at least one"),
        ("‸FlowAround(x = 1)", "fixed child"),
        ("‸Grid(a)", "needs `columns`"),
        ("Grid(columns = ‸1.5)", "whole number"),
        ("Grid(‸columns = 2, a(column_span = 3))", "`columns` is only 2"),
        ("Row(a(‸row_span = 2))", "Grid's child"),
        ("a(‸optional = 1)", "root"),
        ("Either(a(‸optional = 1))", "exactly one child"),
        ("let d = a(optional = 1) Pivot(‸d)", "Pivot"),
        ("FlowAround(a(‸overflow = true))", "fixed child"),
        ("Row(a(optional = 1, ‸overflow = true))", "both"),
        ("Row(HorizontalFlow(‸next = sied), side: VerticalFlow())", "did you mean `side`?"),
        ("Row(HorizontalFlow(‸next = a), a)", "not a flow"),
        ("f: HorizontalFlow(‸next = f)", "cycle"),
        ("Row(f: VerticalFlow(‸next = g), g: VerticalFlow(next = f))", "cycle"),
        ("Row(VerticalFlow(next = g), VerticalFlow(‸next = g), g: VerticalFlow())", "two flows"),
        ("VerticalFlow(next = g, Row(‸g: VerticalFlow()))", "own chain"),
        ("let g = ‸VerticalFlow() VerticalFlow(next = g, g)", "own chain"),
        ("let f = VerticalFlow() Row(f(‸next = g), g: VerticalFlow())", "definition"),
        ("page require page.top == ‸pgae.left", "did you mean `page`?"),
        ("a require a.‸rigth == 0", "did you mean `right`?"),
        ("a require a.top ‸= 0", "did you mean `==`?"),
        ("a require a.top ‸< 0", "`<=`"),
        ("a require a.top * ‸a.left == 0", "linear"),
        ("a require 0 <= a.top ‸<= 5", "`and`"),
        ("a require a.top == 0 cost ‸-1", "negative"),
        ("a ‸prefer(-1) a.top == 0", "negative"),
        ("a prefer ‸a.top == 0", "weight"),
        ("a ‸requier a.top == 0", "did you mean `require`?"),
        ("a ‸require 1e9 * 1e9 * a.top == 0", "limit"),
    ];
    let mut wrong = Vec::new();
    for (marked, cause) in cases {
        let before = marked.split('‸').next().unwrap().replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<_> = before.split('\n').collect();
        let column = lines[lines.len() - 1].chars().count() as u32 + 1;
        let position = Position { line: lines.len() as u32, column };
        match Layout::parse(&marked.replace('‸', "")) {
            Err(error) if error.position() == Some(position) && error.to_string().contains(cause) => {}
            other => {
                wrong.push(format!("{marked:?}: {:?}", other.map(|_| ()).map_err(|error| error.to_string())))
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_caret_stands_under_the_fault() {
    let rendered = |text: &str| Layout::parse(text).unwrap_err().render("a.orc", text);
    assert_eq!(
        rendered("Row(\r\n\t保存(widht = 1))"),
        "a.orc:2:5: error: unknown option `widht`\n2 |  保存(widht = 1))\n  |       ^\nhelp: did you mean `width`?"
    );
    let long = rendered(&format!("Row({0}?{0})", " ".repeat(10_000)));
    let lines: Vec<_> = long.lines().collect();
    assert!(long.len() < 500);
    assert_eq!(lines[1].chars().position(|character| character == '?'), lines[2].find('^'));
}
