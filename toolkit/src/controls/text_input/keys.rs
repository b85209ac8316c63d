//! What the keys do in text, on each system.

use crate::{Key, KeyPress, Motion, Os};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    Move(Motion),
    Delete(Motion),
    /// Deletes to the end of the line or, if the caret is there, the line's end.
    Kill,
    Enter,
    SelectAll,
    Copy,
    Cut,
    Paste,
    Undo,
    Redo,
}

/// `page` is the number of lines in a page, for text that has several lines.
pub(super) fn command(os: Os, press: KeyPress, page: Option<f64>) -> Option<Command> {
    let own = if os == Os::MacOs { on_a_mac(press, page) } else { on_a_pc(press) };
    own.or_else(|| anywhere(press, page))
}

fn on_a_mac(
    KeyPress { key, ctrl: cmd, alt: option, meta: control, .. }: KeyPress,
    page: Option<f64>,
) -> Option<Command> {
    use Command::{Delete, Kill, Move};
    let is_forward = matches!(key, Key::Right | Key::Down | Key::Delete | Key::Char('e' | 'f' | 'n' | 'd'));
    Some(match (key, [cmd, option, control]) {
        (Key::Left | Key::Right, [true, false, false]) => Move(Motion::LineSide(is_forward)),
        (Key::Up | Key::Down, [true, false, false]) => Move(Motion::DocumentEdge(is_forward)),
        (Key::Backspace, [true, false, false]) => Delete(Motion::LineEdge(false)),
        (Key::Left | Key::Right, [false, true, false]) => Move(Motion::WordAcross(is_forward)),
        (Key::Backspace | Key::Delete, [false, true, false]) => Delete(Motion::Word(is_forward)),
        (Key::Char('a' | 'e'), [false, false, true]) => Move(Motion::ParagraphEdge(is_forward)),
        (Key::Char('b' | 'f'), [false, false, true]) => Move(Motion::Grapheme(is_forward)),
        (Key::Char('p' | 'n'), [false, false, true]) => {
            page.map(|_| Move(Motion::Lines(if is_forward { 1.0 } else { -1.0 })))?
        }
        (Key::Char('h' | 'd'), [false, false, true]) => Delete(Motion::Grapheme(is_forward)),
        (Key::Char('k'), [false, false, true]) => Kill,
        _ => return None,
    })
}

fn on_a_pc(KeyPress { key, ctrl, shift, alt, meta, .. }: KeyPress) -> Option<Command> {
    Some(match (key, ctrl, shift) {
        _ if alt || meta => return None,
        (Key::Left | Key::Right, true, _) => Command::Move(Motion::WordAcross(key == Key::Right)),
        (Key::Backspace | Key::Delete, true, _) => Command::Delete(Motion::Word(key == Key::Delete)),
        (Key::Insert, false, true) => Command::Paste,
        (Key::Insert, true, false) => Command::Copy,
        _ => return None,
    })
}

fn anywhere(KeyPress { key, ctrl, shift, alt, meta, .. }: KeyPress, page: Option<f64>) -> Option<Command> {
    use Command::Move;
    Some(match (key, ctrl) {
        _ if meta => return None,
        (Key::Backspace | Key::Delete, _) => Command::Delete(Motion::Grapheme(key == Key::Delete)),
        _ if alt => return None,
        (Key::Left | Key::Right, false) => Move(Motion::Across(key == Key::Right)),
        (Key::Home | Key::End, false) => Move(Motion::LineEdge(key == Key::End)),
        (Key::Home | Key::End, true) => Move(Motion::DocumentEdge(key == Key::End)),
        (Key::Up, false) => Move(Motion::Lines(page.and(Some(-1.0))?)),
        (Key::Down, false) => Move(Motion::Lines(page.and(Some(1.0))?)),
        (Key::PageUp, false) => Move(Motion::Lines(-page?)),
        (Key::PageDown, false) => Move(Motion::Lines(page?)),
        (Key::Enter, false) => Command::Enter,
        (Key::Char('a'), true) => Command::SelectAll,
        (Key::Char('c'), true) => Command::Copy,
        (Key::Char('x'), true) => Command::Cut,
        (Key::Char('v'), true) => Command::Paste,
        (Key::Char('z'), true) if !shift => Command::Undo,
        (Key::Char('z' | 'y'), true) => Command::Redo,
        _ => return None,
    })
}
