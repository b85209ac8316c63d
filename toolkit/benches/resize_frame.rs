//! Times whole resize frames of 200 widgets against the painting of those same frames.
//!
//! Run it with `cargo bench -p orc-toolkit --bench resize_frame`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Platform, Runtime, Size};

const WIDGETS: usize = 200;
const FRAMES: u32 = 200;

fn app() -> App {
    App::new("Resize", (), |_| {
        let widgets = (0..WIDGETS).map(|index| match index % 10 {
            0 => place(TextInput::new("Field").with_text(format!("Text {index}"))).width((60, 120)),
            1 | 2 => place(Label::new(format!("Label {index}"))),
            _ => place(Button::new(format!("Button {index}"))),
        });
        horizontal_flow(widgets.collect::<Vec<_>>()).padding(8).gap(4).align(Align::Baseline)
    })
}

fn main() {
    let mut runtime = Runtime::new(app(), &Platform::headless());
    let mut renderer = CpuRenderer::default();
    renderer.draw(&runtime.scene());

    let (mut toolkit, mut painting) = (Duration::ZERO, Duration::ZERO);
    for frame in 0..FRAMES {
        // Each width is new, and lines break anew along the way.
        let size = Size::new(f64::from(1280 - FRAMES + 2 * frame), 800.0);
        let start = Instant::now();
        runtime.advance_to(Duration::from_millis(16) * frame);
        runtime.change_environment(|environment| environment.size = size);
        let scene = runtime.scene();
        let recorded = Instant::now();
        black_box(renderer.draw(&scene));
        toolkit += recorded - start;
        painting += recorded.elapsed();
    }

    let millis = |total: Duration| (total / FRAMES).as_secs_f64() * 1e3;
    println!("painting alone: {:.3} ms", millis(painting));
    println!("whole frame: {:.3} ms", millis(toolkit + painting));
    println!("ratio: {:.3}", (toolkit + painting).div_duration_f64(painting));
}
