//! The player bar, which sheds its controls by stages.

use std::time::Duration;

use orc_toolkit::prelude::*;

use super::library::clock;
use super::state::Music;
use crate::art::draw_cover;

const PLAY: Icon = Icon::solid("M8 5v14l11.5-7z");
const PAUSE: Icon = Icon::solid("M6.5 5h4v14h-4zM13.5 5h4v14h-4z");
const PREVIOUS: Icon = Icon::solid("M5 6h2.5v12H5zM19 6v12l-10-6z");
const NEXT: Icon = Icon::solid("M16.5 6H19v12h-2.5zM5 6v12l10-6z");
const SPEAKER: Icon = Icon::new("M4 9.5h3.5L12 6v12l-4.5-3.5H4zM15.5 9.5q2 2.5 0 5M18 7q4 5 0 10");

/// Stage 1 drops the volume, 2 the times and the slider, and 3 the cover. Stage 4 stacks the rest.
pub fn bar(ui: &mut Ui<Music>) -> View {
    let cover = ui.add(Canvas::new("Cover", |_| {}));
    let title = ui.add(Label::new("").bold().ellipsis());
    let artist = ui.add(Label::new("").muted().scaled(0.9).ellipsis());
    ui.bind(
        cover,
        |it| it.current.album(),
        |cover, album| cover.set_draw(move |painter| draw_cover(painter, album.0.into())),
    );
    ui.bind(title, |it| it.current.title(), Label::set_text);
    ui.bind(artist, |it| it.current.album().artist().name(), Label::set_text);

    let cover = place(cover).width(36).height(36).grow(0).radius(6).clip(true).hide_stage(3).optional(400);
    let centred = column([title, artist].map(|label| place(label).grow_x(0).align_x(Align::Center)));
    let names = either((column((title, artist)), centred.show_stage(4)));
    let names = names.width((110, 170, 170)).weight(0.2).align_x(Align::Center);
    let volume = place(Slider::new("Volume", 0.0..=100.0).with_value(70)).width((80, 100, 100)).grow_x(0);
    let speaker = Canvas::new("", |painter| painter.icon(SPEAKER, painter.bounds(), painter.theme().muted));
    let volume =
        row((place(speaker).width(18).height(18).grow(0), volume)).gap(4).align(Align::Center).hide_stage(1);
    let all = row((cover, names.align_y(Align::Center), transport(ui), progress(ui).hide_stage(2), volume));
    pivot(all.gap(14).align(Align::Center).justify(Justify::Between)).turn_stage(4).turned(5000)
}

fn transport(ui: &mut Ui<Music>) -> View {
    let skip = |name, icon, is_forward| {
        Button::new(name)
            .icon_only(icon)
            .quiet()
            .with_handler(move |music: &mut Music, _, ()| music.skip(is_forward))
    };
    let play = ui.add(Button::new("Play").icon_only(PLAY).primary());
    ui.on(play, |music, _, ()| music.is_playing ^= true);
    ui.bind(play, |music| if music.is_playing { "Pause" } else { "Play" }, Button::set_text);
    ui.bind(play, |music| if music.is_playing { PAUSE } else { PLAY }, Button::set_icon);
    ui.every_while(Duration::from_secs(1), |music| music.is_playing, |music, _| music.tick());
    let buttons = (
        skip("Previous", PREVIOUS, false).radius(100),
        place(play).radius(100),
        skip("Next", NEXT, true).radius(100),
    );
    row(buttons).gap(4).align_x(Align::Center).align_y(Align::Center)
}

fn progress(ui: &mut Ui<Music>) -> View {
    let [played, length] = [(); 2].map(|()| ui.add(Label::new("").muted().scaled(0.85)));
    let slider = ui.add(Slider::new("Position", 0.0..=1.0));
    ui.bind(played, |it| clock(it.seconds), Label::set_text);
    ui.bind(length, |it| clock(it.current.seconds()), Label::set_text);
    ui.bind(slider, |it| f64::from(it.seconds) / f64::from(it.current.seconds()), Slider::set_value);
    ui.on(slider, |it, _, share| it.seconds = (share * f64::from(it.current.seconds() - 1)) as u32);
    row((played, place(slider).width((120, 200)).grow_x(1), length)).gap(8).align(Align::Center)
}
