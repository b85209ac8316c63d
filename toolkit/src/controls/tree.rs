use std::fmt;
use std::hash::Hash;

use accesskit::{Action, Node};
use rustc_hash::FxHashSet;

use super::rows::{Model, Pick, Rows, Source, digest};
use crate::kurbo::Axis;
use crate::{Access, Cx, Emits, Event, Icon, Key, Measure, Painter, Point, Rect, Role, Swipe, Text, Widget};

const MARGIN: f64 = 4.0;
const GAP: f64 = 6.0;

/// How one row of a [`Tree`] looks.
#[derive(Clone, Debug)]
#[must_use]
pub struct TreeRow {
    text: Text,
    icon: Option<Icon>,
    is_branch: bool,
}

impl TreeRow {
    /// A row that has no children.
    pub fn leaf(text: impl Into<String>) -> Self {
        Self { text: Text::new(text), icon: None, is_branch: false }
    }

    /// A row that can be opened.
    pub fn branch(text: impl Into<String>) -> Self {
        Self { is_branch: true, ..Self::leaf(text) }
    }

    /// Shows an icon before the text.
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }
}

/// What a [`Tree`] emits, with the key of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeEvent<K> {
    /// The selection moved to it.
    Selected(K),
    /// The user clicked it, or pressed Enter or Space on it.
    Activated(K),
    /// The user asked for its menu.
    Menu(K),
    /// The user opened it. An app that loads slowly starts now, and calls [`Tree::reload`] when it has the children.
    Opened(K),
    /// The user closed it.
    Closed(K),
}

/// Rows in rows, each known by a key. A row's children are asked for when it opens, and only the rows in view exist.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// let halves = |parent: Option<&u64>| parent.map_or(vec![1], |n| vec![2 * n, 2 * n + 1]);
/// Tree::new("Numbers", halves, |n| TreeRow::branch(n.to_string()));
/// ```
pub struct Tree<K> {
    label: String,
    outline: Outline<K>,
    /// The digests of the open rows' keys, even of those inside a closed one.
    open: FxHashSet<u64>,
    rows: Rows<TreeRow>,
}

type Children<K> = Box<dyn FnMut(Option<&K>) -> Vec<K>>;

struct Outline<K> {
    children: Children<K>,
    row: Box<dyn FnMut(&K) -> TreeRow>,
    /// The rows that are not inside a closed one, from the top down.
    entries: Vec<Entry<K>>,
}

struct Entry<K> {
    key: K,
    depth: u32,
    /// Its index among its siblings.
    position: u32,
}

impl<K> Source for Outline<K> {
    type Row = TreeRow;

    fn make(&mut self, _: &mut Cx, index: usize, _: Option<TreeRow>) -> TreeRow {
        (self.row)(&self.entries[index].key)
    }

    fn height(&mut self, cx: &mut Cx, _: &mut TreeRow, _: f64) -> f64 {
        cx.theme().control_height() - 2.0
    }
}

impl<K: Clone + Hash + fmt::Debug + 'static> Tree<K> {
    /// `children` gives the keys under a row, or with `None` those at the top. `row` says how one looks. `label` names
    /// the tree to assistive technology. A key that is used twice is an [error](crate::Runtime::take_error).
    pub fn new(
        label: impl Into<String>,
        children: impl FnMut(Option<&K>) -> Vec<K> + 'static,
        row: impl FnMut(&K) -> TreeRow + 'static,
    ) -> Self {
        let outline = Outline { children: Box::new(children), row: Box::new(row), entries: Vec::new() };
        let mut tree =
            Self { label: label.into(), outline, open: FxHashSet::default(), rows: Rows::new(MARGIN) };
        tree.reload();
        tree
    }

    /// Asks again for all that is open. The scroll position and the selection stay with their keys.
    pub fn reload(&mut self) {
        self.outline.entries = self.load(None, 0);
        self.update_rows();
    }

    /// Opens or closes a row, now or whenever it comes to be shown. It emits nothing.
    pub fn set_open(&mut self, key: &K, is_open: bool) {
        match self.index_of(key) {
            Some(index) => self.set_open_at(index, is_open),
            None if is_open => _ = self.open.insert(digest(key)),
            None => _ = self.open.remove(&digest(key)),
        }
    }

    /// The key of the selected row.
    pub fn selected(&self) -> Option<&K> {
        Some(&self.outline.entries.get(self.rows.selection.cursor?)?.key)
    }

    /// Selects a row and scrolls to it. With `None`, or a row inside a closed one, it selects none. It emits nothing.
    pub fn set_selected(&mut self, key: Option<K>) {
        self.rows.select(key.and_then(|key| self.index_of(&key)));
    }

    fn index_of(&self, key: &K) -> Option<usize> {
        let wanted = digest(key);
        self.outline.entries.iter().position(|entry| digest(&entry.key) == wanted)
    }

    fn is_open(&self, index: usize) -> bool {
        self.open.contains(&digest(&self.outline.entries[index].key))
    }

    /// The rows under one, with those under the open ones among them.
    fn load(&mut self, parent: Option<&K>, depth: u32) -> Vec<Entry<K>> {
        let mut level = |parent: Option<&K>, depth| {
            let keys = (self.outline.children)(parent).into_iter().zip(0..);
            keys.map(move |(key, position)| Entry { key, depth, position })
        };
        // A row that is its own descendant is opened only once, and then reported as a key used twice.
        let mut opened: FxHashSet<u64> = parent.map(digest).into_iter().collect();
        let (mut entries, mut pending) = (Vec::new(), vec![level(parent, depth)]);
        while let Some(siblings) = pending.last_mut() {
            let Some(entry) = siblings.next() else {
                pending.pop();
                continue;
            };
            if self.open.contains(&digest(&entry.key)) && opened.insert(digest(&entry.key)) {
                pending.push(level(Some(&entry.key), entry.depth + 1));
            }
            entries.push(entry);
        }
        entries
    }

    fn update_rows(&mut self) {
        self.outline.entries.shrink_to_fit();
        self.rows.set_model(Model::keyed(self.outline.entries.iter().map(|entry| &entry.key)));
    }

    fn set_open_at(&mut self, index: usize, is_open: bool) {
        let (key, depth) = (self.outline.entries[index].key.clone(), self.outline.entries[index].depth);
        let inside = self.outline.entries[index + 1..].iter().take_while(|entry| entry.depth > depth).count();
        let inside = index + 1..index + 1 + inside;
        if !is_open && self.rows.selection.cursor.is_some_and(|cursor| inside.contains(&cursor)) {
            self.rows.select([index]);
        }
        if if is_open { self.open.insert(digest(&key)) } else { self.open.remove(&digest(&key)) } {
            let children = if is_open { self.load(Some(&key), depth + 1) } else { Vec::new() };
            self.outline.entries.splice(inside, children);
            self.update_rows();
        }
    }

    /// Opens or closes a row for the user.
    fn turn(&mut self, index: usize, is_open: bool, cx: &mut Cx) -> Option<Vec<Pick>> {
        let key = self.outline.entries.get(index)?.key.clone();
        ((self.outline.row)(&key).is_branch && self.is_open(index) != is_open).then_some(())?;
        let had_selection = self.rows.selection.cursor == Some(index);
        self.set_open_at(index, is_open);
        cx.emit::<Self>(if is_open { TreeEvent::Opened(key) } else { TreeEvent::Closed(key) });
        Some(Vec::from_iter(
            (!had_selection && self.rows.selection.cursor == Some(index)).then_some(Pick::Selected(index)),
        ))
    }

    /// Forward opens a row or goes into it, and back closes it or goes out.
    fn step(&mut self, is_forward: bool, cx: &mut Cx) -> Option<Vec<Pick>> {
        let index = self.rows.selection.cursor?;
        self.turn(index, is_forward, cx).or_else(|| {
            let (entries, depth) = (&self.outline.entries, self.outline.entries[index].depth);
            let target = match is_forward {
                true => (entries.get(index + 1)?.depth > depth).then_some(index + 1),
                false => entries[..index].iter().rposition(|entry| entry.depth < depth),
            };
            Some(self.rows.pick(target?, false, false))
        })
    }

    /// The place of a row's arrow, from left to right. A deep row is indented by no more than half its width.
    fn arrow(&self, cx: &Cx, index: usize, row: Rect) -> Rect {
        let (side, row) = (cx.theme().icon_size(), cx.mirror(row));
        let x0 = row.x0 + GAP + (f64::from(self.outline.entries[index].depth) * side).min(row.width() / 2.0);
        Rect { x0, x1: x0 + side, ..row }
    }

    fn arrow_at(&self, cx: &Cx, point: Point) -> Option<usize> {
        let index = self.rows.row_at(point)?;
        let live = &self.rows.live[&index];
        (live.row.is_branch && cx.mirror(self.arrow(cx, index, live.rect)).inflate(GAP, 0.0).contains(point))
            .then_some(index)
    }
}

impl<K: Clone + Hash + fmt::Debug + 'static> Emits for Tree<K> {
    type Output = TreeEvent<K>;
}

impl<K: Clone + Hash + fmt::Debug + 'static> Widget for Tree<K> {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (em, row) = (cx.theme().font_size, cx.theme().control_height());
        Measure::new((8.0 * em, 16.0 * em), (2.0 * row, 8.0 * row)).weight(0.02).grow_x(1).grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.rows.report_fault(cx, &self.label);
        self.rows.lay_out(cx, cx.bounds(), 0.0, &mut self.outline);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let theme = painter.theme().clone();
        painter.clipped(self.rows.scroller.view, |painter| {
            self.rows.paint_marks(painter, theme.radius - 2.0);
            for index in self.rows.live.keys().copied().collect::<Vec<_>>() {
                let (arrow, is_open) =
                    (self.arrow(painter, index, self.rows.live[&index].rect), self.is_open(index));
                let Some(live) = self.rows.live.get_mut(&index) else { continue };
                if live.row.is_branch {
                    let icon = if is_open { Icon::DOWN } else { Icon::FORWARD };
                    painter.icon(icon, painter.mirror(arrow.inflate(-2.0, 0.0)), theme.muted);
                }
                let mut x0 = arrow.x1 + 2.0;
                if let Some(icon) = live.row.icon {
                    painter.icon(
                        icon,
                        painter.mirror(Rect { x0, x1: x0 + arrow.width(), ..arrow }),
                        theme.muted,
                    );
                    x0 += arrow.width() + GAP;
                }
                let x1 = (painter.mirror(live.rect).x1 - GAP).max(x0);
                painter.text(&mut live.row.text, painter.mirror(Rect { x0, x1, ..arrow }), theme.text);
            }
        });
        self.rows.scroller.paint(painter);
        painter.focus_ring(painter.bounds(), painter.radius());
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Tree);
        access.set_label(self.label.as_str());
        self.rows.describe(access, |index| index);
        for (&index, live) in &self.rows.live {
            let (mut node, entry) = (Node::new(Role::TreeItem), &self.outline.entries[index]);
            node.set_label(live.row.text.as_str());
            node.set_level(entry.depth as usize);
            node.set_position_in_set(entry.position as usize);
            node.set_selected(self.rows.selection.contains(index));
            [Action::Click, Action::ScrollIntoView].into_iter().for_each(|action| node.add_action(action));
            if live.row.is_branch {
                node.set_expanded(self.is_open(index));
                node.add_action(if self.is_open(index) { Action::Collapse } else { Action::Expand });
            }
            access.part(index, live.rect, node);
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let own = match *event {
            Event::PointerDown(pointer) if !pointer.secondary => {
                let twice = self.rows.row_at(pointer.position).filter(|_| pointer.clicks == 2);
                let turned = self
                    .arrow_at(cx, pointer.position)
                    .or(twice)
                    .and_then(|index| self.turn(index, !self.is_open(index), cx));
                turned.inspect(|_| self.rows.spend_press())
            }
            Event::Key(press) if matches!(press.key, Key::Left | Key::Right) && press.is_plain() => {
                self.step((press.key == Key::Right) != cx.is_right_to_left(), cx)
            }
            Event::Action {
                part: Some(index), action: action @ (Action::Expand | Action::Collapse), ..
            } => self.turn(index, action == Action::Expand, cx),
            _ => None,
        };
        let Some(picks) = own.inspect(|_| cx.rearrange()).or_else(|| self.rows.event(event, cx)) else {
            return false;
        };
        for pick in picks {
            let key = |index: usize| self.outline.entries[index].key.clone();
            cx.emit::<Self>(match pick {
                Pick::Selected(index) => TreeEvent::Selected(key(index)),
                Pick::Activated(index) => TreeEvent::Activated(key(index)),
                Pick::Menu(index) => TreeEvent::Menu(key(index)),
            });
        }
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        self.rows.scroller.swipe(axis)
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        true
    }
}

impl<K> fmt::Debug for Tree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree")
            .field("label", &self.label)
            .field("len", &self.rows.len())
            .finish_non_exhaustive()
    }
}
