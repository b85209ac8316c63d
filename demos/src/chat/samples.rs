//! Made-up rooms and messages.

use orc_toolkit::prelude::*;

pub const ROOMS: [&str; 8] =
    ["Hiking club", "Design", "Release", "Book circle", "Kitchen", "Garden", "Choir", "Neighbours"];

/// How many kinds of text [`text`] has.
pub const TEXTS: usize = 12;

pub fn text(kind: usize) -> Vec<Span> {
    let plain = Span::new;
    match kind % TEXTS {
        0 => vec![plain("Are we still on for "), plain("Saturday").bold(), plain("?")],
        1 => vec![plain("Yes! The forecast is dry until the evening, so an early start should do it.")],
        2 => vec![
            plain("The route is on "),
            plain("the club's map").link("https://example.org/map"),
            plain("."),
        ],
        3 => vec![plain("Thanks")],
        4 => vec![
            plain("It is "),
            plain("much").italic(),
            plain(
                " steeper than it looks. Bring more water than you think you need, and boots that you have worn before.",
            ),
        ],
        5 => vec![plain("The code for the hut is "), plain("4071#").code(), plain(".")],
        6 => vec![plain("Sounds good to me.")],
        7 => {
            vec![plain("Careful:").bold().tone(Tone::Danger), plain(" the lower bridge is closed until May.")]
        }
        8 => vec![plain("I can take three in the car. Meet at the station at half past seven?")],
        9 => vec![plain("Perfect, see you there")],
        10 => vec![plain("Look at the view from last time.")],
        _ => vec![plain("Who is bringing the stove?")],
    }
}
