//! The builders and macros say what the notation says, and are refused for the same reasons.

use orc_layout::*;

fn refusal(layout: Layout) -> String {
    Solver::new(layout).expect_err("the layout is unsound").to_string()
}

#[test]
fn builders_equal_the_notation() {
    let mut built = Layout::default();
    let key = |name| widget(name).height(32).width((60, 80, 100));
    let tools = built.define(horizontal_flow([key("open"), key("share").optional(500)]).gap(4).name("tools"));
    let page = widget("page").width((200, 600)).weight(0.01).grow(1);
    built.set_root(column([place(tools), row([place(tools).cost(200), page]).name("body")]).padding(8));
    let page = built.find("page").unwrap();
    built.add_rule(require!("open".width == "share".width));
    built.add_rule(prefer!(2, page.width >= 2 * page.height or page.height >= 300));
    let text = "let tools = HorizontalFlow(gap = 4,
          open(width = 60..80..100, height = 32), share(width = 60..80..100, height = 32, optional = 500))
        Column(padding = 8, tools, body: Row(tools(cost = 200), page(width = 200..600.., weight = 0.01, grow = 1)))
        require open.width == share.width
        prefer(2) page.width >= 2 * page.height or page.height >= 300";
    assert_eq!(built, text.parse().unwrap());
}

#[test]
fn macros_read_like_the_notation() {
    struct Form {
        left: &'static str,
        keys: [&'static str; 2],
        gap: f64,
    }
    let form = Form { left: "a", keys: ["b", "c"], gap: 8.0 };
    let (ok, cost, price) = ("ok", "cost", 25);
    let cases = [
        (require!(ok.width == 80), "require ok.width == 80"),
        (require!(0 <= -ok.left + window.center_x - 2.5), "require 0 <= -ok.left + window.center_x - 2.5"),
        (require!(form.left.right + form.gap <= form.keys[1].left), "require a.right + 8 <= c.left"),
        (require!(cost.top >= 2 * (ok.bottom() + 1)), "require cost.top >= 2 * ok.bottom + 2"),
        (
            require!(ok.top == 1 and ok.left == 2 cost 2 * price or ok.center_y == 3 cost 0.5 or ok.height >= 4),
            "require ok.top == 1 and ok.left == 2 cost 50 or ok.center_y == 3 cost 0.5 or ok.height >= 4",
        ),
        (
            prefer!(0.5, ok.right + 8 <= cost.left or cost.right + 8 <= ok.left
                or ok.bottom + 8 <= cost.top or cost.bottom + 8 <= ok.top),
            "prefer(0.5) ok.right + 8 <= cost.left or cost.right + 8 <= ok.left \
                or ok.bottom + 8 <= cost.top or cost.bottom + 8 <= ok.top",
        ),
    ];
    for (rule, text) in cases {
        assert_eq!(rule.to_string(), text);
    }
}

#[test]
fn nameless_nodes_are_named_in_print() {
    let mut layout = Layout::default();
    let shared = layout.define(Node::new(Kind::Widget, []));
    let root = layout.set_root(row([place(shared), place(shared), widget("node1"), widget("Save as")]));
    layout.add_rule(require!(root.width >= "Save as".width));
    let printed = layout.to_string();
    assert_eq!(
        printed,
        "let node3 = node3\nnode2: Row(\n  node3,\n  node3,\n  node1,\n  node4,\n)\nrequire node2.width >= node4.width\n"
    );
    assert_eq!(Layout::parse(&printed).unwrap(), layout);
}

#[test]
fn builders_report_unsound_layouts() {
    let cases = [
        (widget("a").width(f64::NAN), "`width` must be a finite number"),
        (widget("a").height((9, 3)), "min 9 is above preferred 3"),
        (widget("a").weight(-1), "must not be negative"),
        (row([widget("a"), widget("a")]), "`a` is used twice"),
        (widget("window"), "the window's name"),
        (Node::new(Kind::Widget, [widget("a")]), "takes no children"),
        (Node::new(Kind::Pivot, []), "exactly one child"),
        (grid(0, []), "`columns` must be from 1"),
        (horizontal_flow([]).next("nowhere"), "unknown name `nowhere`"),
    ];
    for (root, cause) in cases {
        let message = refusal(Layout::new(root));
        assert!(message.contains(cause), "{message}");
    }
    assert!(refusal(Layout::default()).contains("no root"));
}

#[test]
fn places_and_rules_need_living_nodes() {
    let layout = Layout::parse("let d = Row(a) Row(d, b) require b.width >= 5").unwrap();
    let [d, a, b] = ["d", "a", "b"].map(|name| layout.find(name).unwrap());
    let root = layout.root().unwrap();
    let after = |edit: &dyn Fn(&mut Layout)| {
        let mut edited = layout.clone();
        edit(&mut edited);
        refusal(edited)
    };
    assert!(after(&|layout| layout.remove(d).unwrap()).contains("not a definition"));
    assert!(after(&|layout| layout.remove(b).unwrap()).contains("unknown name `b`"));
    assert!(after(&|layout| layout.move_to(d, root, 0).unwrap()).contains("not a definition"));
    assert!(after(&|layout| _ = layout.insert(root, 0, place(a))).contains("not a definition"));
    assert!(after(&|layout| _ = layout.insert(d, 0, place(root))).contains("not a definition"));
    assert!(after(&|layout| _ = layout.insert(d, 0, place(d))).contains("cycle"));
    let a_place = layout.children(root)[0];
    assert!(after(&|layout| _ = layout.add_rule(require!(a_place.width >= 1))).contains("names a place"));
}

#[test]
fn a_refused_option_changes_nothing() {
    let layout = Layout::parse("Row(Pivot(a), b(optional = 1), f: HorizontalFlow(c))").unwrap();
    let [a, b, f] = ["a", "b", "f"].map(|name| layout.find(name).unwrap());
    let mut solver = Solver::new(layout.clone()).unwrap();
    let refused = [
        (a, Setting::Gap(1.0)),
        (a, Setting::Weight(f64::INFINITY)),
        (a, Setting::Optional(1.0)),
        (b, Setting::Overflow(true)),
        (b, Setting::RowSpan(2)),
        (f, Setting::Next("f".into())),
    ];
    for (node, setting) in refused {
        assert!(solver.set(node, setting.clone()).is_err(), "{setting}");
    }
    assert_eq!(solver.layout(), &layout);
    solver.set(b, Setting::Optional(2.0)).unwrap();
    assert_ne!(solver.layout(), &layout);
}
