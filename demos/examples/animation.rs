//! Writes the frames of the README's animation into a folder, for `scripts/screenshots`.

use std::path::PathBuf;
use std::time::Duration;

use orc_toolkit::{Device, Error, Event, Harness, Pointer, Role, Simulator, Vec2};

const FRAME_TIME: Duration = Duration::from_millis(50);

struct Film {
    harness: Harness,
    folder: PathBuf,
    frames: u32,
}

impl Film {
    fn shoot(&mut self, frames: u32) -> Result<(), Error> {
        (0..frames).try_for_each(|_| {
            self.harness.advance(FRAME_TIME);
            self.frames += 1;
            self.harness.save_png(self.folder.join(format!("{:03}.png", self.frames)))
        })
    }

    /// Drags the corner handle of the free size.
    fn drag(&mut self, by: Vec2, frames: u32) -> Result<(), Error> {
        let handles = ["Device width", "Device height"].map(|name| self.harness.get(Role::Slider, name).rect);
        let from = Pointer::at((handles[0].center().x, handles[1].center().y));
        self.harness.send(Event::PointerMove(from));
        self.harness.send(Event::PointerDown(from));
        for frame in 1..=frames {
            let way = by * f64::from(frame) / f64::from(frames);
            self.harness.send(Event::PointerMove(Pointer::at(from.position + way)));
            self.shoot(1)?;
        }
        self.harness.send(Event::PointerUp(Pointer::at(from.position + by)));
        Ok(())
    }

    fn click(&mut self, tool: &str) {
        self.harness.click(Role::Button, tool);
        self.harness.send(Event::PointerLeave);
    }
}

fn main() -> Result<(), Error> {
    let mut simulator = Simulator::new(orc_demos::teaser::app(), Device::Free);
    simulator.resize(800, 400);
    let mut harness = Harness::new(simulator.into_app().size(880, 600));
    harness.change_environment(|environment| environment.reduced_motion = false);
    let mut film = Film { harness, folder: std::env::args_os().nth(1).unwrap_or_default().into(), frames: 0 };

    film.shoot(14)?;
    film.drag(Vec2::new(-230.0, 30.0), 16)?;
    film.shoot(18)?;
    film.click("Phone");
    film.shoot(20)?;
    film.click("Rotate");
    film.shoot(36)
}
