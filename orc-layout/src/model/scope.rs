//! Which nodes each option is for.

use super::{Kind, Layout, NodeId, Setting};
use crate::Error;

/// If `setting` is not for a node of this `kind`: what it is for, and what may have been meant.
fn mismatch(setting: &Setting, kind: Kind) -> Option<(&'static str, &'static str)> {
    use Setting::*;
    const FLOW: &str = "a HorizontalFlow or VerticalFlow";
    let (widget, in_lines) = (kind == Kind::Widget, kind.is_flow() || kind == Kind::Grid);
    Some(match setting {
        Padding(_) | PaddingX(_) | PaddingY(_) | PaddingLeft(_) | PaddingRight(_) | PaddingTop(_)
        | PaddingBottom(_)
            if widget =>
        {
            ("a container", "for room around a widget, give it a `margin`")
        }
        Gap(_) | GapX(_) | GapY(_) | Justify(_) if widget => ("a container", "give it to the one around it"),
        Align(_) if widget => ("a container", "to place one widget, give it `align_x` or `align_y`"),
        Wrap(_) if kind == Kind::FlowAround => return None,
        Wrap(_) | Balance(_) | Next(_) | MaxLines(_) if !kind.is_flow() => {
            (FLOW, "only a flow breaks its children into lines")
        }
        JustifyLines(_) if !in_lines => ("a flow or a Grid", "`justify` places the children of one line"),
        Equal(_) if !in_lines && !matches!(kind, Kind::Row | Kind::Column) => {
            ("a Row, a Column, a flow or a Grid", "give it to the container whose children are to be equal")
        }
        Turned(_) | TurnStage(_) if kind != Kind::Pivot => {
            ("a Pivot", "put what turns in a Pivot, as in `Pivot(turn_stage = 1, Row(...))`")
        }
        Columns(_) if kind != Kind::Grid => {
            ("a Grid", "for columns that follow the width, give a flow `equal = true`")
        }
        X(_) | Y(_) if kind != Kind::FlowAround => ("a FlowAround", "to move a node, give it a `margin`"),
        Separator(_) if !widget => ("a widget", "give it to the widget that draws the line"),
        _ => return None,
    })
}

impl Layout {
    /// Checks one option of one node, which must not be [structural](Setting::is_structural).
    pub(crate) fn validate_setting(&self, node: NodeId, setting: &Setting) -> Result<(), Error> {
        let mut kind = self.kind(node).ok_or_else(|| Error::new("the node is not in this layout"))?;
        while let Kind::Place(definition) = kind {
            kind = self.kind(definition).unwrap_or(Kind::Widget);
        }
        self.check_setting(node, kind, setting)
    }

    /// `kind` is the node's own, or that of its definition.
    pub(super) fn check_setting(&self, node: NodeId, kind: Kind, setting: &Setting) -> Result<(), Error> {
        let Some((owner, help)) = mismatch(setting, kind) else {
            setting.check().map_err(|error| error.at(self.position(node)).about(setting.name()))?;
            return self.check_parent(node, setting);
        };
        let error = self.misplaced(node, setting, owner);
        Err(match self.name(node).and_then(Kind::container_named).filter(|_| kind == Kind::Widget) {
            Some(meant) => error.with_help(format!("did you mean `{meant:?}`?")),
            None => error.with_help(help).about(setting.name()),
        })
    }

    /// Checks an option that suits only the children of some containers.
    fn check_parent(&self, node: NodeId, setting: &Setting) -> Result<(), Error> {
        let (parent, is_root) = (self.parent(node), self.root() == Some(node));
        let parent_kind = parent.and_then(|parent| self.kind(parent));
        // The options of a definition are those of its places.
        let is_definition = parent.is_none() && !is_root;
        let is_place = matches!(self.kind(node), Some(Kind::Place(_)));
        let counts_children =
            |setting: &Setting| matches!(setting, Setting::Equal(true) | Setting::Balance(_));
        let in_line =
            parent_kind.is_some_and(|kind| kind.is_flow() || matches!(kind, Kind::Row | Kind::Column));
        let (owner, help) = match setting {
            Setting::ColumnSpan(_) | Setting::RowSpan(_)
                if !is_definition && parent_kind != Some(Kind::Grid) =>
            {
                ("a Grid's child", "to take more of a Row or a Column, give it `grow`")
            }
            Setting::ShowStage(_) if !is_definition && !is_place && parent_kind != Some(Kind::Either) => {
                ("an Either's alternative or a place", "put it in an Either, after what it replaces")
            }
            Setting::Centered(true) if !is_definition && !in_line => (
                "a child of a Row, a Column or a flow",
                "to center a node in its cell, give it `align_x = center`",
            ),
            Setting::Separator(true) if is_place || !in_line => (
                "a widget that is written in a Row, a Column or a flow",
                "write it between the children that it parts",
            ),
            Setting::Separator(true)
                if parent
                    .and_then(|parent| self.options(parent))
                    .is_some_and(|all| all.iter().any(counts_children)) =>
            {
                (
                    "a child of a container with no `equal` or `balance`",
                    "those count the children, so part them with `gap`",
                )
            }
            _ => return Ok(()),
        };
        Err(self.misplaced(node, setting, owner).with_help(help).about(setting.name()))
    }

    fn misplaced(&self, node: NodeId, setting: &Setting, owner: &str) -> Error {
        let (option, subject) = (setting.quoted_name(), self.describe(node));
        self.fault(node, format!("{option} is an option of {owner}, which {subject} is not"))
    }
}
