//! Text inputs of one line and of many.

use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Harness, KeyPress};

use crate::support::*;

/// A focused field. The app's state is all that it emitted.
struct Field(Harness, Handle<TextInput>);

impl Field {
    fn new(input: TextInput) -> Self {
        let (harness, field) = start_with(Vec::<Edit>::new(), 240, 120, |ui| {
            let field = ui.add(input);
            ui.on(field, |edits, _, edit| edits.push(edit));
            ui.focus(field);
            (field, field)
        });
        Self(harness, field)
    }

    fn line(text: &str) -> Self {
        Self::new(TextInput::new("Field").with_text(text))
    }

    fn lines(text: &str) -> Self {
        Self::new(TextInput::multiline("Field").with_text(text))
    }

    fn press(&mut self, keys: impl Into<KeyPress>) -> &mut Self {
        self.0.press(keys);
        self
    }

    /// The text with `|` at the caret, or with brackets round the selection.
    fn marked(&mut self) -> String {
        let field = self.1;
        let (text, range) = self
            .0
            .update(|_: &mut Vec<Edit>, ui| ui.get(field).map(|it| (it.text(), it.selection())))
            .unwrap();
        let middle = if range.is_empty() { "|".to_owned() } else { format!("[{}]", &text[range.clone()]) };
        format!("{}{middle}{}", &text[..range.start], &text[range.end..])
    }

    fn caret(&mut self) -> orc_toolkit::Point {
        self.0.runtime().ime_area().unwrap().center()
    }
}

#[test]
fn typing_and_enter_reach_the_app() {
    let mut field = Field::line("");
    field.0.type_text("a B\n");
    let changes = ["a", "a ", "a B"].map(|text| Edit::Changed(text.into()));
    assert_eq!(field.0.state::<Vec<Edit>>()[..], [&changes[..], &[Edit::Submitted("a B".into())]].concat());
}

#[test]
fn keys_move_and_select_by_letter_word_and_line() {
    let mut field = Field::line("one two three");
    assert_eq!(field.press(Key::Left.ctrl()).marked(), "one two |three");
    assert_eq!(field.press(Key::Left).press(Key::Left.ctrl().shift()).marked(), "one [two] three");
    assert_eq!(field.press(Key::Right).marked(), "one two| three");
    assert_eq!(field.press(Key::Right.ctrl()).marked(), "one two three|");
    assert_eq!(field.press(Key::Backspace.ctrl()).marked(), "one two |");
    assert_eq!(field.press(Key::Home.shift()).marked(), "[one two ]");
    assert_eq!(field.press(Key::Home).press(Key::Delete).marked(), "|ne two ");
}

#[test]
fn the_pointer_places_drags_and_selects_words() {
    let mut field = Field::line("one two three");
    let end = field.caret();
    let before_three = field.press(Key::Left.ctrl()).caret();
    let in_two = field.press(Key::Left).press(Key::Left).caret();
    field.0.click_at(before_three);
    assert_eq!(field.marked(), "one two |three");
    field.0.drag(end, in_two);
    assert_eq!(field.marked(), "one tw[o three]");
    field.0.multi_click_at(in_two, 2);
    assert_eq!(field.marked(), "one [two] three");
    field.0.multi_click_at(in_two, 3);
    assert_eq!(field.marked(), "[one two three]");
}

#[test]
fn editing_goes_by_grapheme() {
    for grapheme in ["e\u{301}", "👩‍👩‍👧", "🇩🇪", "👍🏽", "क्षि", "한"] {
        let mut field = Field::line(&format!("a{grapheme}{grapheme}b"));
        assert_eq!(field.press(Key::Left).press(Key::Left).marked(), format!("a{grapheme}|{grapheme}b"));
        assert_eq!(field.press(Key::Right.shift()).marked(), format!("a{grapheme}[{grapheme}]b"));
        assert_eq!(field.press(Key::Left).press(Key::Backspace).marked(), format!("a|{grapheme}b"));
        assert_eq!(field.press(Key::Delete).marked(), "a|b");
    }
}

#[test]
fn the_clipboard_cuts_copies_and_pastes() {
    let mut field = Field::line("one two");
    assert_eq!(field.press(Key::Left.ctrl().shift()).press(Key::Char('x').ctrl()).marked(), "one |");
    assert_eq!(field.press(Key::Home).press(Key::Char('v').ctrl()).marked(), "two|one ");
    field.press(Key::Char('a').ctrl()).press(Key::Char('c').ctrl());
    assert_eq!(field.0.clipboard(), "twoone ");
    field.0.set_clipboard("a\r\nb\nc");
    assert_eq!(field.press(Key::Char('v').ctrl()).marked(), "a b c|");
}

#[test]
fn undo_goes_by_word_and_restores_the_selection() {
    let (undo, redo) = (Key::Char('z').ctrl(), Key::Char('z').ctrl().shift());
    let mut field = Field::line("old");
    field.press(Key::Char('a').ctrl()).0.type_text("one two");
    assert_eq!(field.press(undo).marked(), "one|");
    assert_eq!(field.press(undo).marked(), "[old]");
    assert_eq!(field.press(undo).press(redo).press(Key::Char('y').ctrl()).marked(), "one two|");
    field.press(undo).0.type_text("!");
    assert_eq!(field.press(redo).marked(), "one!|");
}

#[test]
fn composed_text_shows_but_counts_only_when_committed() {
    let mut field = Field::line("ab");
    let before = field.press(Key::Left).caret();
    for text in ["n", "ni"] {
        field.0.send(Event::Preedit { text: text.into(), caret: Some(text.len()) });
    }
    assert_eq!(field.0.get(Role::TextInput, "Field").value, "anib");
    assert!(field.caret().x > before.x);
    assert!(field.0.state::<Vec<Edit>>().is_empty());
    field.0.send(Event::Text("你".into()));
    assert_eq!(field.marked(), "a你|b");
    assert_eq!(field.press(Key::Char('z').ctrl()).marked(), "a|b");
    field.0.send(Event::Preedit { text: "hao".into(), caret: None });
    field.0.send(Event::Focus(false));
    assert_eq!(field.0.get(Role::TextInput, "Field").value, "ab");
}

#[test]
fn arrows_follow_the_screen_in_text_of_both_directions() {
    let mut field = Field::line("שלום");
    let start = field.press(Key::Home).caret();
    assert!(start.x > 200.0, "right-to-left text starts at the right");
    assert_eq!(field.press(Key::Left).marked(), "ש|לום");

    let mut field = Field::line("ab שלום cd");
    let mut x = field.press(Key::Home).caret().x;
    for _ in 0..10 {
        let next = field.press(Key::Right).caret().x;
        assert!(next > x, "the caret went from {x} to {next}");
        x = next;
    }
    assert_eq!(field.marked(), "ab שלום cd|");
}

#[test]
fn a_long_line_scrolls_to_its_caret() {
    let mut field = Field::line("");
    field.0.type_text(&"word ".repeat(12));
    assert!((200.0..240.0).contains(&field.caret().x));
    assert!((0.0..20.0).contains(&field.press(Key::Home).caret().x));
}

#[test]
fn many_lines_keep_the_column_and_join_again() {
    let mut field = Field::lines("abcdef\r\nx\n\nabcdef");
    assert_eq!(field.press(Key::End).press(Key::Left).press(Key::Down).marked(), "abcdef\nx|\n\nabcdef");
    assert_eq!(field.press(Key::Down).press(Key::Down).marked(), "abcdef\nx\n\nabcde|f");
    assert_eq!(field.press(Key::Home).press(Key::Left).press(Key::Left).marked(), "abcdef\nx|\n\nabcdef");
    assert_eq!(field.press(Key::Right).press(Key::Right).marked(), "abcdef\nx\n\n|abcdef");
    assert_eq!(field.press(Key::Backspace).press(Key::Backspace).marked(), "abcdef\nx|abcdef");
    assert_eq!(field.press(Key::Enter).press(Key::Up.shift()).marked(), "abcdef\n[x\n]abcdef");
}

#[test]
fn many_lines_wrap_and_scroll_to_the_caret() {
    let mut field = Field::lines(&"some words ".repeat(40));
    let top = field.caret();
    assert_eq!(field.press(Key::Down).caret().y, top.y + 20.0);
    assert!(field.press(Key::End).caret().x < 240.0);
    assert!((100.0..120.0).contains(&field.press(Key::End.ctrl()).caret().y));
    assert!(field.0.get(Role::MultilineTextInput, "Field").node.scroll_y().unwrap() > 100.0);
    field.0.scroll(top, (0.0, -5000.0));
    assert_eq!(field.0.get(Role::MultilineTextInput, "Field").node.scroll_y(), Some(0.0));
}

#[test]
fn a_read_only_field_can_be_copied_but_not_changed() {
    let mut field = Field::new(TextInput::multiline("Field").with_text("fixed").read_only());
    field.press(Key::Char('a').ctrl()).press(Key::Char('x').ctrl()).0.type_text("no\n");
    assert_eq!((field.marked(), field.0.clipboard()), ("[fixed]".into(), "fixed".into()));
}

#[test]
fn random_edits_can_all_be_undone() {
    let keys = [
        Key::Left,
        Key::Right,
        Key::Up,
        Key::Down,
        Key::Home,
        Key::End,
        Key::Backspace,
        Key::Delete,
        Key::Enter,
    ];
    let pieces =
        ["a", " ", "\u{301}", "שלום", "\n", "👩‍👧", "\u{200d}", "long words that wrap", "\u{2028}", "\t", "🇩"];
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut field = if seed % 2 == 0 { Field::lines("start") } else { Field::line("start") };
        for _ in 0..120 {
            let (mut press, piece) =
                (KeyPress::from(random.choice(keys).unwrap()), random.choice(pieces).unwrap());
            (press.shift, press.ctrl) = (random.bool(), random.u8(..4) == 0);
            let mut point = || (random.f64() * 240.0, random.f64() * 40.0);
            let (from, to) = (point(), point());
            match random.u8(..10) {
                0..3 => _ = field.0.send(Event::Text(piece.into())),
                3 => _ = field.0.send(Event::Preedit { text: piece.into(), caret: Some(1) }),
                4 => field.0.drag(from, to),
                5 => field.0.multi_click_at(from, 2),
                _ => _ = field.press(press),
            }
            field.0.elements();
        }
        field.0.send(Event::Preedit { text: String::new(), caret: None });
        (0..120).for_each(|_| _ = field.press(Key::Char('z').ctrl()));
        assert_eq!(field.marked().replace(['|', '[', ']'], ""), "start", "seed {seed}");
    }
}

#[test]
fn a_long_paragraph_has_no_seams_for_the_caret() {
    for (word, forward, back) in [("word ", Key::Right, Key::Left), ("שלום ", Key::Left, Key::Right)] {
        let text = word.repeat(2000);
        let mut field = Field::line(&text);
        let handle = field.1;
        let selection =
            |field: &mut Field| field.0.update(|_: &mut Vec<Edit>, ui| ui.get(handle).unwrap().selection());
        // The first seam is just before byte 4,096.
        let stops: Vec<usize> = (4050..4150).filter(|&index| text.is_char_boundary(index)).collect();
        field.0.update(|_: &mut Vec<Edit>, ui| ui.edit(handle, |input| input.select(4050..4050)));
        for (key, stops) in [(forward, stops.clone()), (back, stops.into_iter().rev().collect())] {
            for &stop in &stops[1..] {
                assert_eq!(selection(field.press(key)), stop..stop);
                let caret = field.caret();
                field.0.click_at(caret);
                assert_eq!(selection(&mut field), stop..stop, "after a click on the caret");
            }
        }
        assert_eq!(selection(field.press(Key::Home).press(Key::End.shift())), 0..text.len());
    }
}

#[test]
fn a_long_paragraph_is_one_to_select_and_to_read_out() {
    let paragraph = "word ".repeat(2000);
    let text = format!("{paragraph}\nnext");
    let mut field = Field::lines(&text);
    field.0.multi_click_at((50.0, 15.0), 3);
    assert!(field.marked() == format!("[{paragraph}]\nnext"));
    let nodes = field.0.runtime().access_tree().nodes;
    let runs = nodes.iter().filter(|(_, node)| node.role() == Role::TextRun);
    assert!(runs.filter_map(|(_, node)| node.value()).collect::<String>() == text);
}
