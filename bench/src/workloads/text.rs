//! Screens of the toolkit with real text, each in a scroll area.

use std::ops::RangeInclusive;

use fastrand::Rng;
use orc_toolkit::prelude::*;

/// The count of items that a screen usually has.
pub const USUAL: usize = 20;
/// The window's height.
pub const HEIGHT: f64 = 800.0;

const VOCABULARY: &str = "I we the old map shows where rivers wander between mountains and settlements of \
    fishermen travelling north";

/// One of the screens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextScreen {
    /// A column of paragraphs.
    Article,
    /// A flow of cards, each with a heading, a summary and buttons that turn.
    Cards,
    /// Rows of a label and a field that turn, with rules that line up the fields.
    Form,
    /// Two columns of paragraphs, side by side or one above the other.
    Columns,
}

impl TextScreen {
    /// Every screen.
    pub const ALL: [Self; 4] = [Self::Article, Self::Cards, Self::Form, Self::Columns];

    /// The name in the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Article => "article",
            Self::Cards => "cards",
            Self::Form => "form",
            Self::Columns => "columns",
        }
    }

    /// The screen with `count` items.
    pub fn app(self, count: usize, seed: u64) -> App {
        let rng = &mut Rng::with_seed(seed);
        App::new(self.name(), (), |ui| {
            ScrollArea::new(match self {
                Self::Article => paragraphs(rng, count, 20..=89).gap(12).padding(16),
                Self::Cards => horizontal_flow((0..count).map(|_| card(rng)).collect::<Vec<_>>()).gap(12),
                Self::Form => form(ui, rng, count),
                Self::Columns => {
                    let mut side = || paragraphs(rng, count / 2, 6..=35).gap(8);
                    pivot(row((side(), side())).gap(24)).padding(16)
                }
            })
        })
    }
}

fn label(rng: &mut Rng, words: RangeInclusive<usize>) -> Label {
    let vocabulary: Vec<_> = VOCABULARY.split(' ').collect();
    let words = (0..rng.usize(words)).map(|_| vocabulary[rng.usize(..vocabulary.len())]);
    Label::new(words.collect::<Vec<_>>().join(" "))
}

fn paragraphs(rng: &mut Rng, count: usize, words: RangeInclusive<usize>) -> View {
    column((0..count).map(|_| label(rng, words.clone())).collect::<Vec<_>>())
}

fn card(rng: &mut Rng) -> View {
    let (heading, summary) = (label(rng, 2..=5).heading(), label(rng, 8..=21));
    let buttons = pivot(row((Button::new("Read"), Button::new("Keep for tomorrow"))).gap(4));
    column((heading, summary, buttons)).width((200, 280, 360)).stretch(0).gap(6).padding(8)
}

fn form(ui: &mut Ui<()>, rng: &mut Rng, count: usize) -> View {
    let fields: Vec<_> = (0..count).map(|index| ui.add(TextInput::new(format!("Answer {index}")))).collect();
    let rows = fields.iter().map(|&field| pivot(row((label(rng, 1..=6), field)).gap(8)));
    let mut form = column(rows.collect::<Vec<_>>()).gap(10).padding(16);
    for [above, below] in fields.array_windows() {
        form = form.rule(require(above.left().equals(below.left())));
    }
    form
}
