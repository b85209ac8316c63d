//! The map of arrangements over width and height.

use std::sync::Arc;

use crate::base::theme::mix;
use crate::kurbo::Circle;
use crate::{
    Access, Color, CursorIcon, Cx, Emits, Event, Key, Measure, Painter, Point, Rect, Role, Size, Text, Widget,
};

const COLUMNS: usize = 64;
const ROWS: usize = 40;
/// The least width and height on the map, and the step to the next.
const LEAST: f64 = 96.0;
const STEP: f64 = 32.0;
const HUES: [u32; 10] =
    [0x5b7cfa, 0xf2a541, 0x3bb58a, 0xe8688a, 0x9b72e0, 0x3fb6d9, 0xb5c23c, 0xe87b4a, 0x2f8f9d, 0xc96bc4];

/// One size of the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    column: usize,
    row: usize,
    /// How many cells a side it stands for, until those are solved too.
    span: usize,
}

impl Cell {
    fn nearest(size: Size) -> Self {
        let index = |length: f64, count: usize| (((length - LEAST) / STEP).round() as usize).min(count - 1);
        Self { column: index(size.width, COLUMNS), row: index(size.height, ROWS), span: 1 }
    }

    pub fn size(self) -> Size {
        Size::new(LEAST + STEP * self.column as f64, LEAST + STEP * self.row as f64)
    }
}

/// Which arrangement wins at each size.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Chart {
    /// Row by row, an index into `arrangements`. `None` where nothing fits or nothing is known.
    cells: Vec<Option<u16>>,
    arrangements: Vec<u64>,
    pub is_complete: bool,
}

impl Chart {
    /// Every cell once, in an order that gives a rough map early.
    pub fn coarse_to_fine() -> impl Iterator<Item = Cell> {
        [8, 4, 2, 1].into_iter().flat_map(|span| {
            let row = move |row| (0..COLUMNS).step_by(span).map(move |column| Cell { column, row, span });
            let is_new = move |cell: &Cell| span == 8 || !(cell.column | cell.row).is_multiple_of(2 * span);
            (0..ROWS).step_by(span).flat_map(row).filter(is_new)
        })
    }

    pub fn fill(&mut self, Cell { column, row, span }: Cell, arrangement: Option<u64>) {
        let index = arrangement.map(|arrangement| {
            self.arrangements.iter().position(|&known| known == arrangement).unwrap_or_else(|| {
                self.arrangements.push(arrangement);
                self.arrangements.len() - 1
            }) as u16
        });
        self.cells.resize(COLUMNS * ROWS, None);
        for line in self.cells.chunks_mut(COLUMNS).skip(row).take(span) {
            line[column..column + span].fill(index);
        }
    }

    /// Whether a fine cell lies between four that agree, so that it need not be solved.
    pub fn is_settled(&self, cell: Cell) -> bool {
        let around = |index: usize| [0, 2 * cell.span].map(|step| index - index % (2 * cell.span) + step);
        let ([left, right], [top, bottom]) = (around(cell.column), around(cell.row));
        let corners = [(right, top), (left, bottom), (right, bottom)];
        let at = |(column, row)| self.at(Cell { column, row, ..cell });
        cell.span <= 2
            && right < COLUMNS
            && bottom < ROWS
            && corners.into_iter().all(|it| at(it) == at((left, top)))
    }

    fn at(&self, cell: Cell) -> Option<u16> {
        *self.cells.get(cell.row * COLUMNS + cell.column)?
    }

    fn summary(&self) -> String {
        match self.arrangements.len() {
            _ if !self.is_complete => "Working…".into(),
            1 => "1 arrangement".into(),
            count => format!("{count} arrangements"),
        }
    }
}

/// Draws a [`Chart`], with widths to the right and heights downwards as in a window. It emits the size
/// that the user picks.
pub(super) struct Map {
    pub chart: Arc<Chart>,
    /// The app's size.
    pub size: Size,
    pointed: Option<Cell>,
    caption: Text,
    width_ticks: [(f64, Text); 3],
    height_ticks: [(f64, Text); 2],
}

impl Map {
    pub fn new() -> Self {
        let tick = |length: f64| (length, Text::new(length.to_string()).scaled(0.75));
        Self {
            chart: Arc::default(),
            size: Size::ZERO,
            pointed: None,
            caption: Text::new("").scaled(0.9),
            width_ticks: [500.0, 1000.0, 1500.0].map(tick),
            height_ticks: [500.0, 1000.0].map(tick),
        }
    }

    /// The coloured part, with the ticks above and beside it and the caption below.
    fn plot(cx: &Cx) -> Rect {
        let (size, theme) = (cx.size(), cx.theme());
        Rect::new(
            2.4 * theme.font_size,
            theme.line_height(),
            size.width,
            size.height - 1.2 * theme.line_height(),
        )
    }

    fn point_of(plot: Rect, size: Size) -> Point {
        let share =
            |length: f64, count: usize| (((length - LEAST) / STEP + 0.5) / count as f64).clamp(0.0, 1.0);
        plot.origin() + (plot.width() * share(size.width, COLUMNS), plot.height() * share(size.height, ROWS))
    }

    fn cell_at(plot: Rect, point: Point) -> Cell {
        let index =
            |at: f64, length: f64, count: usize| ((at / length * count as f64) as usize).min(count - 1);
        let offset = point - plot.origin();
        Cell {
            column: index(offset.x, plot.width(), COLUMNS),
            row: index(offset.y, plot.height(), ROWS),
            span: 1,
        }
    }

    fn paint_cells(&self, painter: &mut Painter, plot: Rect) {
        let (unit, paper) =
            (Size::new(plot.width() / COLUMNS as f64, plot.height() / ROWS as f64), painter.theme().surface);
        painter.fill(plot, painter.theme().control);
        for (row, line) in self.chart.cells.chunks(COLUMNS).enumerate() {
            let mut corner = plot.origin() + (0.0, unit.height * row as f64);
            for run in line.chunk_by(|a, b| a == b) {
                let rect = Rect::from_origin_size(corner, (unit.width * run.len() as f64, unit.height));
                corner.x = rect.x1;
                let Some(index) = run[0].map(usize::from) else { continue };
                let [_, red, green, blue] = HUES[index % HUES.len()].to_be_bytes();
                let fade = [0.1, 0.5, 0.3][index / HUES.len() % 3];
                painter.fill(painter.snap(rect), mix(Color::from_rgb8(red, green, blue), paper, fade));
            }
        }
    }

    fn paint_ticks(&mut self, painter: &mut Painter, plot: Rect) {
        let color = painter.theme().muted;
        for (width, text) in &mut self.width_ticks {
            let (x, size) = (Self::point_of(plot, Size::new(*width, 0.0)).x, text.size(painter));
            painter.fill(painter.snap(Rect::new(x, plot.y0 - 3.0, x + 1.0, plot.y0)), color);
            painter.text(text, Rect::from_center_size((x, plot.y0 / 2.0 - 2.0), size), color);
        }
        for (height, text) in &mut self.height_ticks {
            let (y, size) = (Self::point_of(plot, Size::new(0.0, *height)).y, text.size(painter));
            painter.fill(painter.snap(Rect::new(plot.x0 - 3.0, y, plot.x0, y + 1.0)), color);
            painter.text(text, Rect::from_center_size((plot.x0 - 5.0 - size.width / 2.0, y), size), color);
        }
    }
}

impl Emits for Map {
    type Output = Size;
}

impl Widget for Map {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let em = cx.theme().font_size;
        Measure::new((10.0 * em, 20.0 * em), 15.0 * em).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (plot, theme) = (painter.snap(Self::plot(painter)), painter.theme().clone());
        self.paint_cells(painter, plot);
        self.paint_ticks(painter, plot);
        let here = Self::point_of(plot, self.size);
        painter.border(Rect::from_points(plot.origin(), here), 0.0, 1.0, theme.text);
        painter.fill(Circle::new(here, 5.5), theme.surface);
        painter.fill(Circle::new(here, 3.5), theme.text);
        painter.focus_ring(plot.inflate(2.0, 2.0), 3.0);

        self.caption.set(self.pointed.map_or_else(
            || self.chart.summary(),
            |cell| {
                let misfit = self.chart.is_complete && self.chart.at(cell).is_none();
                let Size { width, height } = cell.size();
                format!("Go to {width} × {height}{}", if misfit { ", which scrolls" } else { "" })
            },
        ));
        painter.text(&mut self.caption, Rect { y0: plot.y1, y1: painter.size().height, ..plot }, theme.muted);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Canvas);
        access.set_label("Map of arrangements");
        access.set_value(self.chart.summary());
        if !self.chart.is_complete {
            access.set_busy();
        }
        access.set_description("A click or an arrow key resizes the app");
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let plot = Self::plot(cx);
        let picked = match event {
            Event::PointerDown(pointer) if plot.contains(pointer.position) => {
                Self::cell_at(plot, pointer.position)
            }
            Event::PointerMove(pointer) => {
                let is_over = plot.contains(pointer.position);
                let is_dragging = cx.is_pressed() && self.pointed.is_some();
                self.pointed = (is_dragging || is_over).then(|| Self::cell_at(plot, pointer.position));
                let Some(cell) = self.pointed.filter(|_| is_dragging) else { return true };
                cell
            }
            Event::PointerLeave => return self.pointed.take_if(|_| !cx.is_pressed()).is_some(),
            Event::Key(press) if press.is_plain() => {
                let step = match press.key {
                    Key::Left => (-STEP, 0.0),
                    Key::Right => (STEP, 0.0),
                    Key::Up => (0.0, -STEP),
                    Key::Down => (0.0, STEP),
                    _ => return false,
                };
                Cell::nearest(self.size + step.into())
            }
            _ => return false,
        };
        cx.emit::<Self>(picked.size());
        true
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        self.pointed.map_or(CursorIcon::Default, |_| CursorIcon::Crosshair)
    }
}
