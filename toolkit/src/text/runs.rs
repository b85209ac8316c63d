//! Describes editable text to assistive technology, as runs of characters with positions.

use std::ops::Range;

use accesskit::{Node, Role, TextDirection, TextPosition, TextSelection};
use unicode_segmentation::UnicodeSegmentation;

use super::TextEditor;
use crate::{Access, Rect, Vec2};

/// AccessKit counts a run's word starts in a byte.
const MAX_RUN: usize = 255;

/// The text of an editor, cut into runs that each lie on one line and go in one direction.
pub(crate) struct AccessRuns(Vec<Run>);

struct Run {
    range: Range<usize>,
    line: usize,
    right_to_left: bool,
    bounds: Rect,
    lengths: Vec<u8>,
    widths: Vec<f32>,
}

impl Run {
    fn push(&mut self, character: &str, width: f32) {
        self.range.end += character.len();
        self.bounds.x1 += f64::from(width);
        match u8::try_from(character.len()) {
            Ok(length) => self.lengths.push(length),
            Err(_) => self.lengths.extend(character.chars().map(|part| part.len_utf8() as u8)),
        }
        self.widths.push(width);
        self.widths.resize(self.lengths.len(), 0.0);
    }

    fn offsets(&self) -> impl Iterator<Item = usize> {
        let ends = self.lengths.iter().scan(self.range.start, |end, &length| {
            *end += usize::from(length);
            Some(*end)
        });
        [self.range.start].into_iter().chain(ends)
    }
}

impl AccessRuns {
    pub fn new(editor: &TextEditor) -> Self {
        let (text, height) = (editor.document.text(), editor.document.line_height());
        let mut runs: Vec<Run> = Vec::new();
        for piece in &editor.document.pieces {
            let start_run = |start: usize, x: f64, top: f64, right_to_left| Run {
                range: start..start,
                line: (top / height).round() as usize,
                right_to_left,
                bounds: Rect::new(x, top, x, top + height),
                lengths: Vec::new(),
                widths: Vec::new(),
            };
            let first = runs.len();
            for (index, line) in piece.shaped.lines().enumerate() {
                let mut x = piece.origin.x + f64::from(line.metrics().offset);
                let top = piece.origin.y + index as f64 * height;
                for run in line.runs() {
                    let mut clusters: Vec<_> = run.clusters().collect();
                    clusters.retain(|cluster| cluster.text_range().end <= piece.range.len());
                    let mut chunks: Vec<_> = clusters.chunks(MAX_RUN).collect();
                    if run.is_rtl() {
                        chunks.reverse();
                    }
                    for chunk in chunks {
                        let start = piece.range.start + chunk[0].text_range().start;
                        let mut part = start_run(start, x, top, run.is_rtl());
                        for cluster in chunk {
                            let character = text[piece.range.clone()].get(cluster.text_range());
                            part.push(character.unwrap_or_default(), cluster.advance());
                        }
                        x = part.bounds.x1;
                        runs.push(part);
                    }
                }
            }
            runs[first..].sort_by_key(|run| run.range.start);
            if runs.len() == first {
                runs.push(start_run(piece.range.start, 0.0, piece.origin.y, false));
            }
            if let Some(last) =
                runs.last_mut().filter(|_| !piece.is_continued && piece.range.end < text.len())
            {
                last.push("\n", 0.0);
            }
        }
        Self(runs)
    }

    /// Adds the runs as parts of the widget, and sets its selection.
    pub fn describe(&self, editor: &TextEditor, offset: Vec2, access: &mut Access) {
        let text = editor.document.text();
        for (index, run) in self.0.iter().enumerate() {
            let value = text.get(run.range.clone()).unwrap_or_default();
            let mut node = Node::new(Role::TextRun);
            node.set_value(value);
            node.set_text_direction(if run.right_to_left {
                TextDirection::RightToLeft
            } else {
                TextDirection::LeftToRight
            });
            node.set_character_lengths(run.lengths.clone());
            node.set_character_widths(run.widths.clone());
            let positions = run.widths.iter().scan(0.0, |x, width| Some(std::mem::replace(x, *x + width)));
            node.set_character_positions(positions.collect::<Vec<f32>>());
            let offsets: Vec<usize> = run.offsets().collect();
            let words = value.unicode_word_indices().filter_map(|(start, _)| {
                u8::try_from(offsets.binary_search(&(run.range.start + start)).ok()?).ok()
            });
            node.set_word_starts(words.collect::<Vec<u8>>());
            if index > 0 && self.0[index - 1].line == run.line {
                node.set_previous_on_line(access.part_id(index - 1));
            }
            if self.0.get(index + 1).is_some_and(|next| next.line == run.line) {
                node.set_next_on_line(access.part_id(index + 1));
            }
            access.part(index, run.bounds + offset, node);
        }
        let position = |index: usize| {
            let run = self.0.partition_point(|run| run.range.start <= index).saturating_sub(1);
            let character_index = self.0[run].offsets().skip(1).take_while(|&end| end <= index).count();
            TextPosition { node: access.part_id(run), character_index }
        };
        let selection =
            TextSelection { anchor: position(editor.anchor.index), focus: position(editor.caret.index) };
        access.set_text_selection(selection);
    }

    /// The byte offset of a position that assistive technology names.
    pub fn offset(&self, position: TextPosition) -> Option<usize> {
        let (_, part) = crate::widget::split_node_id(position.node);
        self.0.get(part?)?.offsets().nth(position.character_index)
    }
}
