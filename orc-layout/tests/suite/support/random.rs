//! Random layouts. Their numbers come from short lists, so that ties and exact fits are common.

use fastrand::Rng;
use orc_layout::*;

/// Which of the rarer features a layout may have. Each is off at least half the time, so that a failure is simple.
#[derive(Clone, Copy)]
struct Features {
    /// No widget pays for being large, as in an app.
    slack: bool,
    boxes: bool,
    optional: bool,
    places: bool,
    chains: bool,
    text: bool,
    /// The children of flows have choices, as tools that shrink to icons do.
    tools: bool,
    /// The children of a flow are copies of one another.
    alike: bool,
}

pub struct Generator<'a> {
    rng: &'a mut Rng,
    features: Features,
    names: u32,
}

/// A sound layout of about `widgets` widgets and `rules` rules.
pub fn layout(rng: &mut Rng, widgets: usize, rules: usize) -> Layout {
    let mut generator = Generator::new(rng, 0);
    let mut layout = Layout::new(generator.tree(widgets, 0));
    for _ in 0..generator.rng.usize(1..=2) {
        if generator.features.places {
            generator.attempt(&mut layout, Generator::add_definition);
        }
        if generator.features.chains {
            generator.attempt(&mut layout, Generator::connect);
        }
    }
    for _ in 0..rules {
        layout.add_rule(generator.rule(&layout));
    }
    layout
}

/// A few widgets under several definitions and chains, which often lie in one another. Little but the order of
/// ties decides between its arrangements.
pub fn tangle(rng: &mut Rng) -> Layout {
    let widgets = rng.usize(2..=3);
    let mut generator = Generator::new(rng, 0);
    generator.features =
        Features { slack: true, boxes: false, text: false, tools: false, ..generator.features };
    let mut layout = Layout::new(generator.tree(widgets, 0));
    for _ in 0..3 {
        let edit =
            generator.pick(&[Generator::add_definition, Generator::add_definition, Generator::connect]);
        generator.attempt(&mut layout, edit);
    }
    layout
}

/// A FlowAround with a rule that holds one of its widgets above or beside the fixed child, where there may be no room.
pub fn held_in_a_band(rng: &mut Rng) -> Layout {
    let mut generator = Generator::new(rng, 0);
    let fixed = generator.sized_widget().name("fixed");
    let children = [0, 4].map(|depth| {
        let padding = generator.pick(&[0.0, 5.0, 20.0]);
        row([generator.tree(2, depth)]).padding(padding).name(generator.name("c"))
    });
    let mut layout =
        Layout::new(flow_around(fixed, children).x(generator.pick(&[0, 40])).y(generator.pick(&[0, 40])));
    let held = generator.node_in(&layout, |kind| kind == Kind::Widget).and_then(|node| layout.name(node));
    layout.add_rule(require(held.unwrap().target().center_y().at_most("fixed".target().center_y())));
    layout
}

/// A window near the size that such a layout wants.
pub fn size(rng: &mut Rng, widgets: usize) -> (f64, f64) {
    let most = 20 + 5 * widgets as i32;
    let mut length = || f64::from(10 * rng.i32(5..most) + if rng.bool() { 0 } else { rng.i32(0..10) });
    (length(), length())
}

impl<'a> Generator<'a> {
    /// New names count on from `names`.
    pub fn new(rng: &'a mut Rng, names: u32) -> Self {
        let [slack, boxes, optional, places, chains, text, tools, alike] =
            [2, 2, 2, 3, 2, 3, 3, 4].map(|odds| rng.u8(..odds) == 0);
        Self { rng, features: Features { slack, boxes, optional, places, chains, text, tools, alike }, names }
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.rng.usize(..values.len())]
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn size(&mut self, scale: f64) -> Size {
        let preferred = scale * self.pick(&[20.0, 30.0, 40.0, 50.0, 60.0, 73.0, 100.0]);
        if self.one_in(4) {
            return Size::fixed(preferred);
        }
        let max = self.one_in(3).then(|| preferred + self.pick(&[0.0, 10.0, 50.0]));
        Size { min: preferred * self.pick(&[0.0, 0.5, 0.5, 0.75, 1.0]), preferred, max }
    }

    fn cost(&mut self) -> f64 {
        self.pick(&[0.0, 10.0, 100.0, 100.0, 500.0, 3000.0])
    }

    /// Any option with a plausible value, which may not suit the node that gets it.
    pub fn setting(&mut self) -> Setting {
        match self.rng.u8(..14) {
            0 | 1 => Setting::Width(self.size(1.0)),
            2 | 3 => Setting::Height(self.size(1.0)),
            4 => Setting::Weight(self.pick(&[0.01, 0.1, 0.5, 2.0, 5.0])),
            5 => Setting::Stretch(self.pick(&[0.0, 0.1, 3.0])),
            6 => Setting::GrowX(self.pick(&[1.0, 2.0])),
            7 => Setting::GrowY(self.pick(&[1.0, 2.0])),
            8 => Setting::Cost(self.cost()),
            9 => Setting::Optional(self.cost()),
            10 => Setting::Gap(self.pick(&[0.0, 4.0, 10.0])),
            11 => Setting::Padding(self.pick(&[0.0, 5.0])),
            12 => Setting::Wrap(self.cost()),
            _ => Setting::Turned(self.cost()),
        }
    }

    /// Gives a node an option, one time in `odds`.
    fn sometimes(&mut self, odds: u32, node: &mut Node, setting: impl FnOnce(&mut Self) -> Setting) {
        if self.one_in(odds) {
            node.options_mut().set(setting(self));
        }
    }

    fn sized_widget(&mut self) -> Node {
        let mut node = widget(self.name("w")).width(self.size(1.0)).height(self.size(1.0));
        self.sometimes(3, &mut node, |this| Setting::Weight(this.pick(&[0.001, 0.1, 0.5, 2.0, 5.0])));
        self.sometimes(if self.features.slack { 1 } else { 6 }, &mut node, |_| Setting::Stretch(0.0));
        self.sometimes(12, &mut node, |_| Setting::Stretch(0.2));
        self.sometimes(8, &mut node, |this| Setting::GrowX(this.pick(&[1.0, 2.0])));
        self.sometimes(12, &mut node, |_| Setting::Grow(1.0));
        self.sometimes(10, &mut node, |this| Setting::Cost(this.cost()));
        node
    }

    fn text(&mut self) -> Node {
        let words: String = (0..self.rng.u8(2..5)).map(|_| self.pick(&["_20", "_35", "_60"])).collect();
        let stem = self.pick(&["text", "text", "prose"]);
        let mut node = widget(self.name(stem) + &words);
        self.sometimes(6, &mut node, |this| Setting::Width(this.size(1.5)));
        self.sometimes(16, &mut node, |this| Setting::Height(this.size(1.0)));
        self.sometimes(6, &mut node, |_| Setting::GrowX(1.0));
        node
    }

    /// A label that can give way to an icon, or two widgets that can turn.
    fn tool(&mut self) -> Node {
        let node = if self.one_in(3) {
            pivot(row([self.widget(), self.widget()]).name(self.name("c"))).turned(self.cost())
        } else {
            let icon = widget(self.name("icon")).width(20).height(20).stretch(0).cost(self.cost());
            either([self.widget(), icon])
        };
        node.name(self.name("c"))
    }

    fn widget(&mut self) -> Node {
        if self.features.text && self.one_in(4) {
            self.text()
        } else if self.one_in(10) {
            widget(self.name("page"))
        } else {
            self.sized_widget()
        }
    }

    /// A tree of about `widgets` widgets.
    pub fn tree(&mut self, widgets: usize, depth: u32) -> Node {
        use Kind::*;
        if widgets <= 1 && (depth > 3 || !self.one_in(8)) {
            return self.widget();
        }
        let lines = [Row, Column, Row, Column, HorizontalFlow, VerticalFlow, HorizontalFlow];
        let kind = if self.one_in(3) {
            self.pick(&[Pivot, Pivot, Pivot, Either, Either, Grid, Grid, Free, FlowAround])
        } else {
            self.pick(&lines)
        };
        let mut node = match kind {
            Pivot => pivot(self.tree(widgets, depth + 1)).turned(self.pick(&[0.0, 0.0, 100.0])),
            Either => either(self.children(widgets, depth, false)),
            Grid => self.grid(widgets, depth),
            FlowAround => {
                let (fixed, items) = (self.sized_widget(), self.flowing(widgets.clamp(2, 4) - 1, depth));
                flow_around(fixed, items).x(self.pick(&[0, 40, 100])).y(self.pick(&[0, 40, 80]))
            }
            HorizontalFlow | VerticalFlow => Node::new(kind, self.flowing(widgets, depth)),
            _ => Node::new(kind, self.children(widgets, depth, true)),
        };
        self.sometimes(3, &mut node, |this| Setting::Gap(this.pick(&[4.0, 10.0])));
        self.sometimes(4, &mut node, |_| Setting::Padding(5.0));
        self.sometimes(10, &mut node, |this| Setting::Cost(this.cost()));
        self.sometimes(6, &mut node, |this| {
            Setting::Justify(this.pick(&[Justify::Center, Justify::End, Justify::Between]))
        });
        self.sometimes(6, &mut node, |this| {
            Setting::Align(this.pick(&[Align::Center, Align::End, Align::Baseline]))
        });
        if matches!(kind, HorizontalFlow | VerticalFlow | FlowAround) {
            self.sometimes(4, &mut node, |this| Setting::Wrap(this.cost()));
        }
        if matches!(kind, HorizontalFlow | VerticalFlow) {
            self.sometimes(4, &mut node, |this| {
                Setting::Balance(this.pick(&[Balance::Equal, Balance::Near]))
            });
        }
        if self.features.boxes {
            self.sometimes(5, &mut node, |this| Setting::Width(this.size(2.0)));
            self.sometimes(5, &mut node, |this| Setting::Height(this.size(2.0)));
            self.sometimes(10, &mut node, |_| Setting::Grow(1.0));
        }
        node.name(self.name("c"))
    }

    fn children(&mut self, mut widgets: usize, depth: u32, may_hide: bool) -> Vec<Node> {
        let mut children = Vec::new();
        let (may_hide, most) =
            (may_hide && self.features.optional, widgets.div_ceil(2).max(widgets.saturating_sub(2)));
        while widgets > 0 {
            let share = if self.rng.bool() { 1 } else { self.rng.usize(1..=widgets.min(most)) };
            widgets -= share;
            let mut child = self.tree(share, depth + 1);
            if may_hide && widgets == 0 && !children.is_empty() && self.one_in(4) {
                child = child.overflow(true);
            } else if may_hide {
                self.sometimes(3, &mut child, |this| Setting::Optional(this.cost()));
            }
            children.push(child);
        }
        children
    }

    /// The children of a flow or a FlowAround.
    fn flowing(&mut self, widgets: usize, depth: u32) -> Vec<Node> {
        let Features { tools, alike, optional, .. } = self.features;
        if !(tools || alike) {
            return self.children(widgets, depth, true);
        }
        let (count, first) = (if tools { widgets.min(4) } else { widgets }, self.rng.fork());
        let child = |index: usize| {
            let own = if alike { first.clone() } else { self.rng.fork() };
            let outer = std::mem::replace(self.rng, own);
            let mut child = if tools && !self.one_in(4) { self.tool() } else { self.tree(1, depth + 1) };
            *self.rng = outer;
            if optional && index > 0 && index + 1 == count && self.one_in(4) {
                child = child.overflow(true);
            } else if optional {
                self.sometimes(3, &mut child, |this| Setting::Optional(this.cost()));
            }
            child
        };
        (0..count).map(child).collect()
    }

    fn grid(&mut self, widgets: usize, depth: u32) -> Node {
        let mut children = self.children(widgets, depth, true);
        for child in &mut children {
            self.sometimes(6, child, |_| Setting::ColumnSpan(2));
            self.sometimes(8, child, |_| Setting::RowSpan(2));
        }
        grid(self.pick(&[2, 2, 3]), children)
    }

    pub fn node_in(&mut self, layout: &Layout, wanted: impl Fn(Kind) -> bool) -> Option<NodeId> {
        let nodes: Vec<_> = layout.nodes().filter(|&node| layout.kind(node).is_some_and(&wanted)).collect();
        self.rng.choice(nodes)
    }

    /// Makes an edit, unless it leaves the layout unsound.
    fn attempt(&mut self, layout: &mut Layout, edit: fn(&mut Self, &mut Layout) -> Option<()>) {
        let mut edited = layout.clone();
        if edit(self, &mut edited).is_some() && Solver::new(edited.clone()).is_ok() {
            *layout = edited;
        }
    }

    fn add_definition(&mut self, layout: &mut Layout) -> Option<()> {
        let hosts = |kind| !matches!(kind, Kind::Widget | Kind::Place(_) | Kind::Pivot | Kind::FlowAround);
        let parents: Option<Vec<_>> =
            (0..self.pick(&[2, 2, 3])).map(|_| self.node_in(layout, hosts)).collect();
        let widgets = self.rng.usize(1..3);
        let mut tree = self.tree(widgets, 2);
        if self.features.optional {
            self.sometimes(4, &mut tree, |this| Setting::Optional(this.cost()));
        }
        let definition = layout.define(tree);
        for parent in parents? {
            let mut node = place(definition);
            self.sometimes(3, &mut node, |this| Setting::Cost(this.cost()));
            // A container that is empty whenever the definition is elsewhere.
            if self.one_in(6) {
                node = Node::new(self.pick(&[Kind::Row, Kind::Either]), [node]).name(self.name("c"));
                if self.features.optional {
                    self.sometimes(3, &mut node, |this| Setting::Optional(this.cost()));
                }
            }
            layout.insert(parent, self.rng.usize(..4), node).ok()?;
        }
        Some(())
    }

    fn connect(&mut self, layout: &mut Layout) -> Option<()> {
        let is_flow = |kind| matches!(kind, Kind::HorizontalFlow | Kind::VerticalFlow);
        let (first, mut second) = (self.node_in(layout, is_flow)?, self.node_in(layout, is_flow)?);
        if first == second {
            let parent = self.node_in(layout, |kind| matches!(kind, Kind::Row | Kind::Column))?;
            second =
                layout.insert(parent, self.rng.usize(..4), vertical_flow([]).name(self.name("c"))).ok()?;
        }
        let next = Setting::Next(layout.name(second)?.into());
        layout.set(first, next).ok().map(drop)
    }

    pub fn rule(&mut self, layout: &Layout) -> Rule {
        let mut condition = self.branch(layout);
        while self.one_in(3) {
            condition = condition | self.branch(layout);
        }
        if self.rng.bool() { require(condition) } else { prefer(self.pick(&[0.1, 1.0, 10.0]), condition) }
    }

    fn branch(&mut self, layout: &Layout) -> Condition {
        let mut branch = self.relation(layout);
        if self.one_in(5) {
            branch = branch & self.relation(layout);
        }
        if self.one_in(4) { branch.cost(self.cost()) } else { branch }
    }

    fn relation(&mut self, layout: &Layout) -> Condition {
        type Getter = fn(&Target) -> Expression;
        let families: [&[Getter]; 3] = [
            &[Anchor::width, Anchor::height],
            &[Anchor::left, Anchor::right, Anchor::center_x],
            &[Anchor::top, Anchor::bottom, Anchor::center_y],
        ];
        let family = families[self.pick(&[0, 0, 1, 2])];
        let [left, right] = [8, 4].map(|odds| {
            let any = self.one_in(odds);
            let node = self.node_in(layout, |kind| any || kind == Kind::Widget);
            let name = node.and_then(|node| layout.name(node)).filter(|_| !self.one_in(3 * odds));
            self.pick(family)(&name.unwrap_or("window").target())
        });
        let right = right * self.pick(&[1.0, 1.0, 1.0, 2.0, 0.5]) + self.pick(&[0, 0, 0, 10, -20]);
        let right = if self.one_in(6) { self.pick(&[40, 100]).into() } else { right };
        self.pick(&[Expression::equals, Expression::at_most, Expression::at_least])(left, right)
    }
}
