//! Seeded random clicks, keys, edits, resizes and rotations on every demo.
//!
//! `ORC_FUZZ_SECONDS=600` goes on for that long, and `ORC_FUZZ_SEED` sets the first seed.

use std::fs;
use std::time::{Duration, Instant};

use fastrand::Rng;
use orc_demos::DEMOS;
use orc_toolkit::accesskit::Action;
use orc_toolkit::{Device, Event, Harness, Key, KeyPress, Point, Role};

use crate::support::*;

const QUICK_ROUNDS: u64 = 2;
const STEPS: usize = 100;

const TEXTS: [&str; 10] =
    ["a", "two words ", "\n", "note.txt\n", "Grüße", "مرحبا", "👩‍🔬", "e\u{301}", "\t", "\r\n"];
const KEYS: [Key; 14] = [
    Key::Tab,
    Key::Tab,
    Key::Enter,
    Key::Escape,
    Key::Backspace,
    Key::Delete,
    Key::Left,
    Key::Right,
    Key::Up,
    Key::Down,
    Key::Home,
    Key::End,
    Key::PageDown,
    Key::Char(' '),
];

fn pick<T: Clone>(random: &mut Rng, among: &[T]) -> T {
    among[random.usize(..among.len())].clone()
}

fn act(harness: &mut Harness, random: &mut Rng) {
    let size = harness.size();
    let point = |random: &mut Rng| Point::new(random.f64() * size.width, random.f64() * size.height);
    let controls: Vec<_> = harness.elements().into_iter().filter(is_control).collect();
    // A dialog's controls come last, and are the only ones that work while it is open.
    let among = if random.bool() { &controls[controls.len().saturating_sub(4)..] } else { &controls };
    let target = random.choice(among);
    match (random.u8(..24), target) {
        (0..=5, Some(target)) => harness.click_at(target.visible.center()),
        (6, Some(target)) => {
            harness.act(target, pick(random, &[Action::Click, Action::Focus, Action::Increment]), None)
        }
        (7, Some(target)) => harness.drag(target.visible.center(), point(random)),
        (..=8, _) => harness.multi_click_at(point(random), random.u32(1..4)),
        (9..=11, _) => {
            let key = KeyPress::from(pick(random, &KEYS));
            harness.press(if random.u8(..4) == 0 { key.shift() } else { key });
        }
        (12, _) => _ = harness.press(Key::Char(pick(random, b"acfnosvxyz").into()).ctrl()),
        (13 | 14, _) => harness.type_text(pick(random, &TEXTS)),
        (15, _) => {
            harness.set_clipboard(&pick(random, &TEXTS).repeat(random.usize(..200)));
            harness.press(Key::Char('v').ctrl());
        }
        (16, _) => {
            _ = harness.send(Event::Preedit { text: pick(random, &["", "ka", "か"]).into(), caret: None })
        }
        (17, _) => harness.scroll(point(random), (0.0, random.f64() * 4000.0 - 1500.0)),
        (18 | 19, _) => harness.resize(random.u16(320..1500), random.u16(320..1100)),
        (20, _) if random.u8(..4) == 0 => {
            harness.resize(pick(random, &[0, 1, 198, 6000]), pick(random, &[0, 60, 242, 3000]))
        }
        (20, _) => harness.rotate(),
        (21, _) => harness.change_environment(|environment| match random.u8(..5) {
            0 => environment.text_scale = pick(random, &[1.0, 1.3, 2.0]),
            1 => environment.scale = pick(random, &[1.0, 1.25, 2.0]),
            2 => environment.right_to_left ^= true,
            3 => environment.dark ^= true,
            _ => environment.reduced_motion ^= true,
        }),
        _ => harness.advance(Duration::from_millis(random.u64(..700))),
    }
}

fn check(harness: &mut Harness) {
    let elements = harness.elements();
    assert!(elements.iter().all(|element| element.rect.is_finite()));
    assert!(harness.labels(Role::Dialog).len() <= 1, "dialogs pile up");
    if harness.size().min_side() >= 320.0 {
        assert_eq!(harness.faults(), [""; 0], "in {:?}", harness.runtime().environment());
    }
}

fn run(name: &str, seed: u64) {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("notes");
    let mut random = Rng::with_seed(seed);
    let has_files = random.bool();
    if has_files {
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("mixed.txt"), "one\r\ntwo\nthree\r").unwrap();
        fs::write(folder.join("undecodable.txt"), b"Gr\xfc\xdfe").unwrap();
    }
    let mut harness = Harness::new(build(name, &folder));
    for _ in 0..STEPS {
        act(&mut harness, &mut random);
        check(&mut harness);
    }
    let has_work = harness.runtime().title().starts_with('•');
    harness.runtime().request_close();
    assert_eq!(harness.runtime().has_quit(), !has_work, "only unsaved work keeps the window open");
    harness.resize(400, 400);
    harness.screenshot();

    assert!(fs::read_dir(outer.path()).unwrap().all(|entry| entry.unwrap().path() == folder));
    assert!(!has_files || fs::read(folder.join("undecodable.txt")).unwrap() == b"Gr\xfc\xdfe");
}

#[test]
fn random_use_never_breaks_a_demo() {
    let setting = |name| std::env::var(name).map_or(0, |text| text.parse::<u64>().expect(name));
    let (first, end) =
        (setting("ORC_FUZZ_SEED"), Instant::now() + Duration::from_secs(setting("ORC_FUZZ_SECONDS")));
    let count = DEMOS.len() as u64;
    let seeds = (first..).take_while(|&seed| seed < first + QUICK_ROUNDS * count || Instant::now() < end);
    let outcomes = seeds.map(|seed| {
        let name = DEMOS[(seed % count) as usize].name;
        let has_failed = std::panic::catch_unwind(|| run(name, seed)).is_err();
        has_failed.then(|| format!("{name} with ORC_FUZZ_SEED={seed}"))
    });
    let outcomes: Vec<_> = outcomes.collect();
    println!("{} runs of {STEPS} steps", outcomes.len());
    assert_eq!(outcomes.into_iter().flatten().collect::<Vec<_>>(), [""; 0], "these runs failed");
}

#[test]
fn random_use_never_breaks_the_simulator_or_the_inspector() {
    let first = std::env::var("ORC_FUZZ_SEED").map_or(0, |text| text.parse::<u64>().unwrap());
    for (demo, seed) in DEMOS.iter().zip(first..) {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), Rng::with_seed(seed));
        let app = build(demo.name, folder.path());
        let app = if random.bool() { app.simulate(pick(&mut random, Device::ALL)) } else { app };
        let mut harness = Harness::new(app);
        for _ in 0..STEPS / 2 {
            match (
                random.u8(..16),
                harness.find(Role::Button, pick(&mut random, &["Side by side", "Keyboard"])),
            ) {
                (0, _) => _ = harness.press(Key::F(12)),
                (1, _) => _ = harness.press(Key::F(9)),
                (2, Some(tool)) => harness.click_at(tool.visible.center()),
                _ => act(&mut harness, &mut random),
            }
            assert!(harness.elements().iter().all(|element| element.rect.is_finite()), "seed {seed}");
        }
    }
}
